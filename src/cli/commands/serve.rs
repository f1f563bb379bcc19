//! `sitta serve`: the playground, for a browser on this machine only.

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;

use axum::Router;
use axum::extract::{DefaultBodyLimit, Request, State};
use axum::http::{HeaderValue, StatusCode, header};
use axum::middleware::{self, Next};
use axum::response::{Html, IntoResponse, Response};
use axum::routing::{get, post};
use clap::Args;
use tokio::sync::{Semaphore, oneshot};

use crate::cli::disk::files::cannot;
use crate::cli::streams::Console;
use crate::error::Result;
use crate::render::Sink;
use crate::{limits, playground};

/// Runs at once. Further requests wait for their turn.
const WORKERS: usize = 2;
const POLICY: &str = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; \
                      img-src data:; connect-src 'self'; frame-ancestors 'none'";

#[derive(Args)]
#[command(after_help = "Example:\n  sitta serve --port 8000")]
pub struct Serve {
    /// The port on 127.0.0.1; 0 takes any that is free
    #[arg(long, value_name = "N", default_value_t = 7488)]
    port: u16,
}

impl Serve {
    pub fn execute(&self, console: &mut Console) -> Result<()> {
        let address = format!("127.0.0.1:{}", self.port);
        let refused = |error: io::Error| {
            cannot("listen on", address.as_ref(), &error)
                .with_help("choose another port with `--port N`")
        };
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, self.port)).map_err(refused)?;
        let port = listener.local_addr().map_err(refused)?.port();
        console
            .out
            .line(&format!("The playground is at http://127.0.0.1:{port}/ (Ctrl-C stops it)"))?;
        console.out.flush()?;
        serve(listener, port).map_err(refused)
    }
}

fn serve(listener: TcpListener, port: u16) -> io::Result<()> {
    let page = playground::page(None);
    let routes = Router::new()
        .route("/", get(async move || Html(page)))
        .route("/run", post(run))
        .with_state(Arc::new(Semaphore::new(WORKERS)))
        .layer(DefaultBodyLimit::max(limits::playground::REQUEST))
        .layer(middleware::from_fn_with_state(port, only_from_here));
    listener.set_nonblocking(true)?;
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    runtime
        .block_on(async { axum::serve(tokio::net::TcpListener::from_std(listener)?, routes).await })
}

/// A foreign `Host` is a site that has pointed its own name at this machine, and a foreign `Origin`
/// a site that is posting here from the user's browser.
async fn only_from_here(State(port): State<u16>, request: Request, next: Next) -> Response {
    let is_here = |value: &HeaderValue, scheme: &str| {
        let address = value.to_str().unwrap_or_default().to_ascii_lowercase();
        let host = address.strip_prefix(scheme).and_then(|rest| {
            rest.strip_suffix(&format!(":{port}")).or((port == 80).then_some(rest))
        });
        matches!(host, Some("127.0.0.1" | "localhost"))
    };
    let headers = request.headers();
    let all = |name, scheme| headers.get_all(name).iter().all(|value| is_here(value, scheme));
    if !(headers.contains_key(header::HOST)
        && all(header::HOST, "")
        && all(header::ORIGIN, "http://"))
    {
        return (
            StatusCode::FORBIDDEN,
            "The playground answers only its own page, at 127.0.0.1 or localhost.\n",
        )
            .into_response();
    }
    let headers =
        [(header::CONTENT_SECURITY_POLICY, POLICY), (header::X_CONTENT_TYPE_OPTIONS, "nosniff")];
    (headers, next.run(request).await).into_response()
}

/// Each run has a thread of its own, so the labels that it interns are freed when it ends.
async fn run(State(workers): State<Arc<Semaphore>>, body: String) -> Response {
    let (turn, (sender, answer)) = (workers.acquire_owned().await, oneshot::channel());
    let worker = std::thread::Builder::new().stack_size(8 << 20).spawn(move || {
        // If the browser has gone, nobody wants the answer.
        let answer = playground::answer(&body, &|| !sender.is_closed());
        sender.send(answer).unwrap_or_default();
        drop(turn);
    });
    match (worker, answer.await) {
        (Ok(_), Ok(None)) => {
            (StatusCode::BAD_REQUEST, "The request is not a JSON object.\n").into_response()
        }
        (Ok(_), Ok(Some(recording))) => {
            ([(header::CONTENT_TYPE, "application/json")], recording).into_response()
        }
        _ => StatusCode::INTERNAL_SERVER_ERROR.into_response(),
    }
}
