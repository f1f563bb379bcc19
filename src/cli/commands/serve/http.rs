//! As much of HTTP/1.1 as the playground needs: one request and one response on each connection.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::time::Duration;

/// The most bytes before the body of a request.
const HEAD: u64 = 64 << 10;
/// The most headers in a request.
const HEADERS: usize = 100;
/// How long a client may keep silent, or leave the response unread.
const TIMEOUT: Duration = Duration::from_secs(30);

/// A status code with its reason, such as `404 Not Found`.
pub type Status = &'static str;

pub const BAD_REQUEST: Status = "400 Bad Request";
const TOO_LARGE: Status = "413 Payload Too Large";

pub struct Connection(BufReader<TcpStream>);

/// All of a request but its body.
pub struct Head {
    pub method: String,
    /// The path, without the query.
    pub path: String,
    /// The names and the values are in lowercase.
    headers: Vec<(String, String)>,
}

impl Head {
    /// The values of all the headers with this name.
    pub fn values(&self, name: &'static str) -> impl Iterator<Item = &str> {
        self.headers.iter().filter(move |(own, _)| own == name).map(|(_, value)| &**value)
    }
}

impl Connection {
    pub fn new(stream: TcpStream) -> io::Result<Connection> {
        stream.set_read_timeout(Some(TIMEOUT))?;
        stream.set_write_timeout(Some(TIMEOUT))?;
        Ok(Connection(BufReader::new(stream)))
    }

    /// Reads a request up to its body. It gives none if the client sends no request, or a malformed
    /// one.
    pub fn read_head(&mut self) -> Option<Head> {
        let (mut bytes, mut source) = (Vec::new(), self.0.by_ref().take(HEAD));
        while !bytes.ends_with(b"\n\r\n") && !bytes.ends_with(b"\n\n") {
            source.read_until(b'\n', &mut bytes).ok().filter(|length| *length > 0)?;
        }
        let mut headers = [httparse::EMPTY_HEADER; HEADERS];
        let mut request = httparse::Request::new(&mut headers);
        request.parse(&bytes).ok()?;
        let lowercase = |header: &httparse::Header| {
            (header.name.to_lowercase(), String::from_utf8_lossy(header.value).to_lowercase())
        };
        Some(Head {
            method: request.method?.into(),
            path: request.path?.split('?').next()?.into(),
            headers: request.headers.iter().map(lowercase).collect(),
        })
    }

    /// Reads a body of at most `limit` bytes, which comes with its length or in chunks.
    pub fn read_body(&mut self, head: &Head, limit: usize) -> Result<String, Status> {
        if head.values("expect").any(|value| value == "100-continue") {
            self.0.get_mut().write_all(b"HTTP/1.1 100 Continue\r\n\r\n").or(Err(BAD_REQUEST))?;
        }
        let mut body = Vec::new();
        if head.values("transfer-encoding").any(|value| value == "chunked") {
            while let length @ 1.. = self.chunk_length().ok_or(BAD_REQUEST)? {
                self.append(&mut body, length, limit)?;
                self.0.read_exact(&mut [0; b"\r\n".len()]).or(Err(BAD_REQUEST))?;
            }
        } else if let Some(length) = head.values("content-length").next() {
            self.append(&mut body, length.parse().or(Err(BAD_REQUEST))?, limit)?;
        }
        String::from_utf8(body).or(Err(BAD_REQUEST))
    }

    /// Whether the client is still waiting for the response.
    pub fn is_open(&self) -> bool {
        let stream = self.0.get_ref();
        let next = stream.set_nonblocking(true).and_then(|()| stream.peek(&mut [0]));
        stream.set_nonblocking(false).is_ok()
            && next.map_or_else(|error| error.kind() == io::ErrorKind::WouldBlock, |it| it > 0)
    }

    /// Sends a response, and ends the connection.
    pub fn respond(mut self, status: Status, headers: &str, body: &str) -> io::Result<()> {
        let response = format!("HTTP/1.1 {status}\r\n{headers}connection: close\r\n\r\n{body}");
        self.0.get_mut().write_all(response.as_bytes())?;
        self.0.get_ref().shutdown(Shutdown::Write)?;
        // Closing with a part of the request unread would make the system discard the response.
        io::copy(&mut self.0.take(16 << 20), &mut io::sink()).map(drop)
    }

    fn chunk_length(&mut self) -> Option<usize> {
        let mut line = Vec::new();
        self.0.by_ref().take(HEAD).read_until(b'\n', &mut line).ok()?;
        match httparse::parse_chunk_size(&line).ok()? {
            httparse::Status::Complete((_, length)) => length.try_into().ok(),
            httparse::Status::Partial => None,
        }
    }

    /// Reads `length` more bytes of a body, unless that would take it past `limit`.
    fn append(&mut self, body: &mut Vec<u8>, length: usize, limit: usize) -> Result<(), Status> {
        let start = body.len();
        body.resize(start.checked_add(length).filter(|end| *end <= limit).ok_or(TOO_LARGE)?, 0);
        self.0.read_exact(&mut body[start..]).or(Err(BAD_REQUEST))
    }
}
