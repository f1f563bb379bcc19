//! The playground's guards, tested on a server of our own.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Child;

use serde_json::{Value, json};

struct Server {
    process: Child,
    address: String,
}

impl Server {
    fn start() -> Server {
        let mut process = crate::common::command(crate::common::root())
            .args(["serve", "--port", "0"])
            .spawn()
            .unwrap();
        let line = BufReader::new(process.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Server { process, address: line.split('/').nth(2).unwrap().to_owned() }
    }

    /// The status and the body of the answer to a post with these headers.
    fn post(&self, headers: &str, body: &str) -> (u16, String) {
        let length = body.len();
        self.ask(&format!(
            "POST /run HTTP/1.1\r\n{headers}\r\nContent-Length: {length}\r\n\r\n{body}"
        ))
    }

    fn ask(&self, request: &str) -> (u16, String) {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        // The server may refuse a request, and close, before it has read it all.
        stream.write_all(request.as_bytes()).ok();
        let mut answer = String::new();
        stream.read_to_string(&mut answer).ok();
        (answer[9..12].parse().unwrap(), answer.split_once("\r\n\r\n").unwrap().1.to_owned())
    }

    fn walk(&self, script: &str) -> Value {
        let request = json!({"mode": "walk", "script": script, "input": "a(b)"});
        serde_json::from_str(&self.post(&format!("Host: {}", self.address), &request.to_string()).1)
            .unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.process.kill().and_then(|()| self.process.wait()).unwrap();
    }
}

#[test]
fn it_answers_only_its_own_page() {
    let server = Server::start();
    let own = &server.address;
    assert!(own.starts_with("127.0.0.1:"));
    for (headers, status) in [
        (format!("Host: {own}\r\nOrigin: http://{own}"), 200),
        (format!("Host: {}", own.replace("127.0.0.1", "localhost")), 200),
        (format!("Host: {}", own.replace("127.0.0.1", "elsewhere.test")), 403),
        (format!("Host: {own}\r\nOrigin: http://elsewhere.test"), 403),
        (format!("Host: {own}\r\nOrigin: http://127.0.0.1:1"), 403),
        (format!("Host: {own}\r\nOrigin: null"), 403),
    ] {
        assert_eq!(server.post(&headers, "{}").0, status, "{headers}");
    }
}

#[test]
fn it_speaks_http() {
    let server = Server::start();
    let ask = |line: &str, rest: &str| {
        server.ask(&format!("{line} HTTP/1.1\r\nHost: {}\r\n{rest}", server.address))
    };
    assert!(ask("GET /?a=1", "\r\n").1.starts_with("<!"));
    assert_eq!(ask("HEAD /", "\r\n"), (200, String::new()));
    assert_eq!([ask("GET /run", "\r\n").0, ask("GET /other", "\r\n").0], [405, 404]);
    assert_eq!(server.ask("nonsense\r\n\r\n").0, 400);
    let chunked = "Transfer-Encoding: chunked\r\n\r\n";
    assert_eq!(ask("POST /run", &format!("{chunked}1\r\n{{\r\n1\r\n}}\r\n0\r\n\r\n")).0, 200);
    assert_eq!(ask("POST /run", &format!("{chunked}fffffffff\r\n")).0, 413);
}

#[test]
fn scripts_have_no_access_to_files() {
    let (server, folder) = (Server::start(), tempfile::tempdir().unwrap());
    crate::common::write(folder.path(), "private.tree", "secret");
    let absolute = format!("const t = file {:?}; print t;", folder.path().join("private.tree"));
    for script in [
        &absolute,
        "const t = file \"examples/search.tree\"; print t;",
        "use \"../walks/count.walk\"; stop;",
    ] {
        assert_eq!(server.walk(script)["kind"], "error", "{script}");
    }
    assert_eq!(server.walk("use \"count.walk\"; print ~count; stop;")["visits"][0]["output"], "2");
}

#[test]
fn a_request_is_bounded_and_the_next_is_served() {
    let server = Server::start();
    assert_eq!(server.post(&format!("Host: {}", server.address), &" ".repeat(257 << 10)).0, 413);
    for endless in [
        "walk again;",
        "print repeat(\"x\", 1000000); walk again;",
        "function f(n) = if n == 0 then 0 else f(n - 1) + f(n - 1); print f(99);",
    ] {
        assert_eq!(server.walk(endless)["error"]["status"], "limit", "{endless}");
    }
    assert_eq!(server.walk("print value;")["visits"].as_array().unwrap().len(), 3);
}
