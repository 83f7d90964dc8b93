//! The requests that the page makes. All paths lie under the token.

use std::sync::Arc;

use axum::body::Bytes;
use axum::extract::{DefaultBodyLimit, Path, State};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Redirect, Response};
use axum::routing::{get, post};
use axum::{Json, Router, middleware};
use base64::prelude::{BASE64_STANDARD, Engine};
use conloc_formats::{FloorPlan, InputFile, instance_to_json, plant_to_workbook};
use conloc_model::{Point, SweepOver};
use conloc_report::plan::{FloorPicture, page};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::examples::EXAMPLES;
use crate::guard::{Guard, admit};
use crate::input::Input;
use crate::plant::Change;
use crate::solving::Desk;
use crate::{assets, state};

/// Files come in Base64, so this is about 36 MiB of them.
const MAX_UPLOAD_BYTES: usize = 48 << 20;
const MAX_OTHER_BYTES: usize = 64 << 10;
const MAX_FILES: usize = 40;
/// A picture is shown as an image, where no script runs. This holds for one that is opened on its own.
const PICTURE_POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox";
const WORKBOOK: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

type Shared = State<Arc<Desk>>;

pub(crate) fn router(desk: Arc<Desk>, guard: Arc<Guard>) -> Router {
    let uploads = DefaultBodyLimit::max(MAX_UPLOAD_BYTES);
    let root = format!("/{}", guard.token);
    let at = |path: &str| format!("{root}/{path}");
    let home = at("");
    Router::new()
        .route(&root, get(|| async move { Redirect::temporary(&home) }))
        .route(&at(""), get(|| asset(Path("index.html".into()))))
        .route(&at("{name}"), get(asset))
        .route(&at("floor-plan"), get(floor_plan).put(set_floor_plan).layer(uploads))
        .route(&at("plant.xlsx"), get(workbook))
        .route(&at("plant.json"), get(instance_file))
        .route(&at("plan.html"), get(report))
        .route(&at("api/state"), get(|State(desk): Shared| changing(desk, |_| Ok(()))))
        .route(
            &at("api/reading"),
            get(|State(desk): Shared| answering(desk, |desk| Ok(desk.session().reading.clone()))),
        )
        .route(&at("api/progress"), get(|State(desk): Shared| async move { Json(desk.progress()) }))
        .route(&at("api/files"), post(open_files).layer(uploads))
        .route(&at("api/do"), post(act))
        .layer(DefaultBodyLimit::max(MAX_OTHER_BYTES))
        .with_state(desk)
        .layer(middleware::from_fn_with_state(guard, admit))
}

/// Runs a job off the thread that listens. If it panics, only its own request fails.
async fn working<T: IntoResponse + Send + 'static>(
    desk: Arc<Desk>,
    job: impl FnOnce(&Desk) -> Result<T, String> + Send + 'static,
) -> Response {
    match tokio::task::spawn_blocking(move || job(&desk)).await {
        Ok(Ok(answer)) => answer.into_response(),
        // A refusal is an ordinary answer, and no failure of the request.
        Ok(Err(reason)) => Json(json!({ "refused": reason })).into_response(),
        Err(_) => (StatusCode::INTERNAL_SERVER_ERROR, "An internal error ended this request.").into_response(),
    }
}

async fn answering(desk: Arc<Desk>, job: impl FnOnce(&Desk) -> Result<Value, String> + Send + 'static) -> Response {
    working(desk, |desk| job(desk).map(Json)).await
}

/// Answers with the state after the job.
async fn changing(desk: Arc<Desk>, job: impl FnOnce(&Desk) -> Result<(), String> + Send + 'static) -> Response {
    answering(desk, |desk| job(desk).and_then(|()| state::of(&mut desk.session()))).await
}

async fn asset(Path(name): Path<String>) -> Response {
    match assets::find(&name) {
        Some((media_type, text)) => ([(header::CONTENT_TYPE, media_type)], text).into_response(),
        None => StatusCode::NOT_FOUND.into_response(),
    }
}

#[derive(Deserialize)]
#[serde(tag = "action", rename_all = "snake_case")]
enum Action {
    OpenExample {
        name: String,
    },
    GoBack,
    Answer {
        choice: usize,
    },
    /// Reads the input as a warning offers.
    Heed {
        warning: usize,
    },
    Change {
        change: Change,
    },
    Solve,
    Stop,
    Pin {
        is_pinned: bool,
    },
    CostWithSite {
        site: usize,
    },
    Curve {
        over: String,
    },
    /// The lower left and upper right corners, in the plant's coordinates.
    PlaceFloorPlan {
        corners: [[f64; 2]; 2],
    },
    RemoveFloorPlan,
}

fn open(desk: &Desk, input: Input) {
    desk.cancel();
    desk.session().open(input);
}

fn perform(desk: &Desk, action: Action) -> Result<Value, String> {
    match action {
        Action::OpenExample { name } => {
            let example = EXAMPLES.iter().find(|example| example.name == name).ok_or("There is no such example.")?;
            let mut input = Input::in_memory(example.name, example.files());
            example.settings.iter().try_for_each(|(name, value)| input.options.settings.set(name, value))?;
            open(desk, input);
        }
        Action::GoBack => {
            desk.cancel();
            desk.session().go_back()?;
        }
        Action::Answer { choice } => desk.session().answer(choice)?,
        Action::Heed { warning } => {
            desk.session().heed(warning)?;
            desk.cancel();
        }
        Action::Change { change } => {
            desk.session().plant()?.change(change, &*desk.solver)?;
            desk.cancel();
            return Ok(Value::Null);
        }
        Action::Solve => desk.solve()?,
        Action::Stop => {
            desk.stop();
            return Ok(Value::Null);
        }
        Action::Pin { is_pinned } => {
            let mut session = desk.session();
            let plant = session.plant()?;
            plant.pinned = plant.solved.clone().filter(|solved| is_pinned && solved.outcome.plan.is_some());
        }
        Action::CostWithSite { site } => return desk.cost_with_site(site),
        Action::Curve { over } => return desk.curve(SweepOver::named(&over).ok_or("There is no such curve.")?),
        Action::PlaceFloorPlan { corners } => {
            let mut session = desk.session();
            let floor_plan = session.floor_plan.as_mut().ok_or("There is no floor plan.")?;
            Arc::make_mut(floor_plan).place(corners.map(|[x, y]| Point { x, y }))?;
        }
        Action::RemoveFloorPlan => desk.session().floor_plan = None,
    }
    state::of(&mut desk.session())
}

async fn act(State(desk): Shared, Json(action): Json<Action>) -> Response {
    answering(desk, |desk| perform(desk, action)).await
}

#[derive(Deserialize)]
struct Upload {
    name: String,
    base64: String,
}

async fn open_files(State(desk): Shared, Json(uploads): Json<Vec<Upload>>) -> Response {
    changing(desk, move |desk| {
        if !(1..=MAX_FILES).contains(&uploads.len()) {
            return Err(format!("Give from 1 to {MAX_FILES} files."));
        }
        let file = |upload: &Upload| {
            let bytes = BASE64_STANDARD.decode(&upload.base64).map_err(|_| "A file did not arrive whole.")?;
            let name = upload.name.rsplit(['/', '\\']).next().unwrap_or_default();
            Ok(InputFile::new(name.chars().take(255).collect::<String>(), bytes))
        };
        open(desk, Input::in_memory("plant", uploads.iter().map(file).collect::<Result<_, String>>()?));
        Ok(())
    })
    .await
}

async fn set_floor_plan(State(desk): Shared, picture: Bytes) -> Response {
    changing(desk, move |desk| {
        let floor_plan = FloorPlan::new(picture.into())?;
        let mut session = desk.session();
        session.floor_plan = Some(Arc::new(floor_plan));
        session.floor_plans_given += 1;
        Ok(())
    })
    .await
}

async fn floor_plan(State(desk): Shared) -> Response {
    working(desk, |desk| {
        let picture = desk.session().floor_plan.clone().ok_or("There is no floor plan.")?;
        let headers = [(header::CONTENT_TYPE, picture.media_type()), (header::CONTENT_SECURITY_POLICY, PICTURE_POLICY)];
        Ok((headers, picture.bytes().to_vec()))
    })
    .await
}

fn download(media_type: &'static str, bytes: Vec<u8>) -> Response {
    ([(header::CONTENT_TYPE, media_type), (header::CONTENT_DISPOSITION, "attachment")], bytes).into_response()
}

async fn workbook(State(desk): Shared) -> Response {
    working(desk, |desk| {
        let mut session = desk.session();
        let plant = session.plant()?;
        let (instance, today) = (plant.instance.clone(), plant.today());
        drop(session);
        Ok(download(WORKBOOK, plant_to_workbook(&instance, today.as_deref())?))
    })
    .await
}

/// For a plant that tables cannot state, such as one with a department named "Total".
async fn instance_file(State(desk): Shared) -> Response {
    working(desk, |desk| {
        let instance = desk.session().plant()?.instance.clone();
        Ok(download("text/plain; charset=utf-8", instance_to_json(instance.layout()).into()))
    })
    .await
}

async fn report(State(desk): Shared) -> Response {
    working(desk, |desk| {
        let mut session = desk.session();
        let floor_plan = session.floor_plan.clone();
        let plant = session.plant()?;
        let (solved, notes) = (plant.solved.clone().ok_or("There is no plan yet.")?, plant.notes.clone());
        let warnings = plant.warnings.clone();
        drop(session);
        let (values, address) =
            (desk.solver.capacity_values(&solved), floor_plan.as_ref().map(|floor| floor.as_data_address()));
        let mut view = solved.view();
        view.notes = &notes;
        view.warnings = warnings.iter().map(|warning| &*warning.message).collect();
        view.capacity_values = &values;
        view.floor_plan = floor_plan
            .as_ref()
            .zip(address.as_deref())
            .map(|(floor, address)| FloorPicture { address, corners: floor.corners });
        Ok(download("text/html; charset=utf-8", page(&view).map_err(|error| error.to_string())?.html.into()))
    })
    .await
}
