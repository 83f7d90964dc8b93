//! The start of a proof: the problem's shape, the sites' levels, and the offsets of the flows' prices.

use conloc_model::Problem;

use crate::error::ProofError;
use crate::plant::Plant;
use crate::reader::{Parsed, Reader};

const MAGIC: &[u8; 12] = b"conloc-proof";
const VERSION: u64 = 1;

pub struct Header {
    pub plant: Plant,
    pub offsets: Vec<f64>,
}

pub fn read(reader: &mut Reader, problem: &Problem) -> Parsed<Header> {
    match reader.bytes() {
        Ok(bytes) if bytes == *MAGIC => {}
        Err(error @ ProofError::Io(_)) => return Err(error),
        _ => return reader.refuse("this is not a conloc proof"),
    }
    let version = reader.uint()?;
    if version != VERSION {
        return reader.refuse(format!("the proof has format version {version}, and this release reads {VERSION}"));
    }

    let flows = problem.amounts().iter().filter(|&&amount| amount > 0.0).count();
    let sites = problem.sites().len() + usize::from(problem.unserved_cost().is_some());
    let position = reader.position;
    let refuse = |cause: String| ProofError::Invalid { position, cause: cause + "; is it for another instance?" };
    let stated = [reader.uint()?, reader.uint()?, reader.uint()?];
    let actual = [flows, sites, problem.scenarios().len()].map(|count| count as u64);

    // These stand if the run stopped before it had levels or prices.
    let (mut boundaries, mut offsets) = (vec![vec![f64::INFINITY]; sites], vec![0.0; flows]);
    if stated == actual {
        for (site, boundaries) in boundaries.iter_mut().enumerate() {
            let options = problem.sites().get(site).map_or(0, |site| site.options.len());
            let levels = reader.within(0, options.max(1), "a site's number of levels")?;
            *boundaries = (0..levels).map(|_| reader.number()).collect::<Parsed<_>>()?;
            if !boundaries.is_sorted() {
                return reader.refuse(format!("the boundaries of site {site} do not ascend"));
            }
        }
        offsets = (0..flows).map(|_| reader.price()).collect::<Parsed<_>>()?;
    } else if !matches!(stated, [0, 0, _]) {
        let shape =
            |[flows, sites, scenarios]: [u64; 3]| format!("flows: {flows}, sites: {sites}, scenarios: {scenarios}");
        return Err(refuse(format!("the proof's shape ({}) is not the instance's ({})", shape(stated), shape(actual))));
    }
    let plant = Plant::new(problem, &boundaries)
        .map_err(|site| refuse(format!("the proof gives no level to site {site}, which can be built")))?;
    Ok(Header { plant, offsets })
}
