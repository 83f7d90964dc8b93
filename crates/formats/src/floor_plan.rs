//! The user's picture of the floor, to lie under the map.

use std::path::Path;

use base64::prelude::{BASE64_STANDARD, Engine};
use conloc_model::{Point, number_fault};
use conloc_sheets::{InputError, read_bytes};

const MAX_BYTES: usize = 32 << 20;

/// A PNG, JPEG or SVG picture. It is only ever shown as an image, where no script runs.
#[derive(Debug, Clone, PartialEq)]
pub struct FloorPlan {
    bytes: Vec<u8>,
    media_type: &'static str,
    /// Its lower left and upper right corners, in the plant's coordinates. With `None` it is fitted to the map.
    pub corners: Option<[Point; 2]>,
}

fn is_svg(bytes: &[u8]) -> bool {
    let mut reader = quick_xml::Reader::from_reader(bytes);
    loop {
        match reader.read_event() {
            Ok(quick_xml::events::Event::Start(root) | quick_xml::events::Event::Empty(root)) => {
                return root.local_name().as_ref() == "svg";
            }
            Ok(quick_xml::events::Event::Eof) | Err(_) => return false,
            Ok(_) => {}
        }
    }
}

impl FloorPlan {
    /// The kind of picture is told by its content.
    pub fn new(bytes: Vec<u8>) -> Result<Self, String> {
        let media_type = match &bytes[..] {
            _ if bytes.len() > MAX_BYTES => return Err(format!("a floor plan may have up to {} MiB", MAX_BYTES >> 20)),
            [0x89, b'P', b'N', b'G', ..] => "image/png",
            [0xff, 0xd8, 0xff, ..] => "image/jpeg",
            _ if is_svg(&bytes) => "image/svg+xml",
            _ => return Err("a floor plan must be a PNG, JPEG or SVG picture".into()),
        };
        Ok(Self { bytes, media_type, corners: None })
    }

    pub fn read(path: &Path) -> Result<Self, InputError> {
        Self::new(read_bytes(path)?).map_err(|cause| InputError::new(path, "", cause))
    }

    /// Sets [`corners`](Self::corners), or says why these are none.
    pub fn place(&mut self, corners: [Point; 2]) -> Result<(), String> {
        let [low, high] = corners;
        [low.x, low.y, high.x, high.y]
            .iter()
            .find_map(|&value| number_fault(value, "a corner of the floor plan", true))
            .map_or(Ok(()), Err)?;
        if low.x >= high.x || low.y >= high.y {
            return Err("the floor plan's first corner must be its lower left, and the second its upper right".into());
        }
        self.corners = Some(corners);
        Ok(())
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn media_type(&self) -> &'static str {
        self.media_type
    }

    /// The whole picture as an address, for a page that needs no other file.
    pub fn as_data_address(&self) -> String {
        format!("data:{};base64,{}", self.media_type, BASE64_STANDARD.encode(&self.bytes))
    }
}
