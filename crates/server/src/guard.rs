//! Who may talk to the server. It listens on loopback only, but any program or web page on this computer can reach that.

use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::{HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use tokio::sync::Semaphore;

/// More requests than this at once are turned away, which bounds the threads and the memory that they hold.
const MAX_REQUESTS: usize = 32;
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; \
                      connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

pub(crate) struct Guard {
    /// The first part of every path.
    pub token: String,
    hosts: [String; 2],
    requests: Semaphore,
}

/// Takes as long wherever the first difference lies.
fn is_same_secret(given: &str, secret: &str) -> bool {
    given.len() == secret.len()
        && given.bytes().zip(secret.bytes()).fold(0, |differences, (a, b)| differences | (a ^ b)) == 0
}

impl Guard {
    pub fn new(port: u16) -> std::io::Result<Self> {
        let mut secret = [0u8; 16];
        getrandom::fill(&mut secret).map_err(|error| std::io::Error::other(error.to_string()))?;
        // A browser leaves out the usual port.
        let suffix = if port == 80 { String::new() } else { format!(":{port}") };
        Ok(Self {
            token: secret.iter().map(|byte| format!("{byte:02x}")).collect(),
            hosts: ["127.0.0.1", "localhost"].map(|host| format!("{host}{suffix}")),
            requests: Semaphore::new(MAX_REQUESTS),
        })
    }

    fn refusal(&self, request: &Request) -> Option<&'static str> {
        let values = |name| request.headers().get_all(name).iter().map(|value| value.to_str().unwrap_or_default());
        let is_ours = |host: &str| self.hosts.iter().any(|own| own.eq_ignore_ascii_case(host));
        let token = request.uri().path().split('/').nth(1).unwrap_or_default();
        if values(header::HOST).count() != 1 || !values(header::HOST).all(is_ours) {
            Some("This server answers only under the address that it printed.")
        } else if !values(header::ORIGIN).all(|origin| origin.strip_prefix("http://").is_some_and(is_ours)) {
            Some("This server answers only its own page.")
        } else if !is_same_secret(token, &self.token) {
            Some("Use the whole address that `conloc open` printed.")
        } else {
            None
        }
    }
}

pub(crate) async fn admit(State(guard): State<Arc<Guard>>, request: Request, next: Next) -> Response {
    let mut response = match (guard.refusal(&request), guard.requests.try_acquire()) {
        (Some(reason), _) => (StatusCode::FORBIDDEN, reason).into_response(),
        (None, Ok(_running)) => next.run(request).await,
        (None, Err(_)) => (StatusCode::SERVICE_UNAVAILABLE, "Too many requests at once.").into_response(),
    };
    for (name, value) in [
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::REFERRER_POLICY, "same-origin"),
        (header::CACHE_CONTROL, "no-store"),
    ] {
        response.headers_mut().entry(name).or_insert(HeaderValue::from_static(value));
    }
    response
}
