//! `sitta serve`: the playground, for a browser on this machine only.
//!
//! `GET /` gives the page, and `POST /run` passes a request to `playground::answer`. Each
//! connection has a thread, and `http` speaks the protocol.

mod http;

use std::io;
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::sync::{Condvar, Mutex, PoisonError};
use std::thread;

use clap::Args;

use crate::cli::disk::files::cannot;
use crate::cli::streams::Console;
use crate::error::Result;
use crate::render::Sink;
use crate::{limits, playground};
use http::{BAD_REQUEST, Connection, Head, Status};

/// The most runs at once. Further requests wait for their turn.
const WORKERS: usize = 2;
/// The content security policy: the page loads nothing, and talks only to this server.
const POLICY: &str = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; \
                      img-src data:; connect-src 'self'; frame-ancestors 'none'";
const PLAIN_TEXT: &str = "text/plain; charset=utf-8";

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
        let server = Server { port, page: playground::page(None), turns: Turns::default() };
        thread::scope(|scope| {
            for stream in listener.incoming().flatten() {
                // A connection that gets no thread is closed, and the server goes on.
                thread::Builder::new().spawn_scoped(scope, || server.serve(stream)).ok();
            }
        });
        Ok(())
    }
}

struct Server {
    port: u16,
    page: String,
    turns: Turns,
}

/// A status, a content type and a body.
type Response = (Status, &'static str, String);

impl Server {
    fn serve(&self, stream: TcpStream) -> io::Result<()> {
        let mut connection = Connection::new(stream)?;
        let Some(head) = connection.read_head() else {
            return connection.respond(BAD_REQUEST, "", "");
        };
        let (status, kind, body) = self.route(&head, &mut connection);
        let headers = format!(
            "content-type: {kind}\r\ncontent-length: {}\r\n\
             content-security-policy: {POLICY}\r\nx-content-type-options: nosniff\r\n",
            body.len()
        );
        connection.respond(status, &headers, if head.method == "HEAD" { "" } else { &body })
    }

    fn route(&self, head: &Head, connection: &mut Connection) -> Response {
        let refusal = |status| (status, PLAIN_TEXT, String::new());
        match (&*head.path, &*head.method) {
            _ if !self.is_from_here(head) => {
                let why = "The playground answers only its own page, at 127.0.0.1 or localhost.\n";
                ("403 Forbidden", PLAIN_TEXT, why.into())
            }
            ("/", "GET" | "HEAD") => ("200 OK", "text/html; charset=utf-8", self.page.clone()),
            ("/run", "POST") => connection
                .read_body(head, limits::playground::REQUEST)
                .map_or_else(refusal, |request| self.turns.take(|| run(&request, connection))),
            ("/" | "/run", _) => refusal("405 Method Not Allowed"),
            _ => refusal("404 Not Found"),
        }
    }

    /// Whether a request comes from the playground's own page. A foreign `Host` is a site that has
    /// pointed its own name at this machine (DNS rebinding), and a foreign `Origin` is a site that
    /// is posting here from the user's browser.
    fn is_from_here(&self, head: &Head) -> bool {
        let is_here = |address: &str| {
            let host = address.strip_suffix(&format!(":{}", self.port));
            matches!(host.or((self.port == 80).then_some(address)), Some("127.0.0.1" | "localhost"))
        };
        head.values("host").next().is_some()
            && head.values("host").all(is_here)
            && head.values("origin").all(|it| it.strip_prefix("http://").is_some_and(is_here))
    }
}

/// Answers one request. Each run has a thread of its own, so the labels that it interns are freed
/// when it ends, and a panic ends no more than the run.
fn run(request: &str, connection: &Connection) -> Response {
    let answer = || playground::answer(request, &|| connection.is_open());
    let answer = thread::scope(|scope| {
        thread::Builder::new()
            .stack_size(limits::STACK)
            .spawn_scoped(scope, answer)
            .ok()?
            .join()
            .ok()
    });
    match answer {
        Some(Some(recording)) => ("200 OK", "application/json", recording),
        Some(None) => (BAD_REQUEST, PLAIN_TEXT, "The request is not a JSON object.\n".into()),
        None => ("500 Internal Server Error", PLAIN_TEXT, String::new()),
    }
}

/// A semaphore, which lets no more than [`WORKERS`] jobs run at once.
#[derive(Default)]
struct Turns {
    running: Mutex<usize>,
    ended: Condvar,
}

impl Turns {
    /// Waits for a turn, and does the job.
    fn take<T>(&self, job: impl FnOnce() -> T) -> T {
        let running = || self.running.lock().unwrap_or_else(PoisonError::into_inner);
        let turn = self.ended.wait_while(running(), |running| *running == WORKERS);
        *turn.unwrap_or_else(PoisonError::into_inner) += 1;
        let result = job();
        *running() -= 1;
        self.ended.notify_one();
        result
    }
}
