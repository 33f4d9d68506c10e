//! One request and its response on a connection, with a bound on all that is read.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::time::Duration;

const HEAD_BYTES: u64 = 32 << 10;
const HEADERS: usize = 100;
/// The playground's largest program fits, with the largest rule book.
const BODY_BYTES: u64 = 512 << 10;
/// Closing a connection with unread bytes resets it, and the client would never see why it was refused.
const DISCARDED_BYTES: u64 = 16 << 20;
/// How long a silent client may hold its connection.
const TIMEOUT: Duration = Duration::from_secs(5);

pub const OK: &str = "200 OK";
pub const MOVED: &str = "301 Moved Permanently";
pub const BAD_REQUEST: &str = "400 Bad Request";
pub const FORBIDDEN: &str = "403 Forbidden";
pub const NOT_FOUND: &str = "404 Not Found";
pub const NOT_ALLOWED: &str = "405 Method Not Allowed";
const LENGTH_REQUIRED: &str = "411 Length Required";
const BODY_TOO_LARGE: &str = "413 Content Too Large";
const HEAD_TOO_LARGE: &str = "431 Request Header Fields Too Large";

pub struct Request {
    pub method: String,
    /// The path and the query, as sent.
    pub target: String,
    headers: Vec<(String, String)>,
    pub body: Vec<u8>,
}

pub struct Response {
    status: &'static str,
    headers: Vec<(&'static str, String)>,
    body: Vec<u8>,
}

/// Reads a request from `stream`, and writes what `respond` makes of it.
pub fn exchange(stream: &TcpStream, respond: impl FnOnce(&Request) -> Response) -> io::Result<()> {
    stream.set_read_timeout(Some(TIMEOUT))?;
    stream.set_write_timeout(Some(TIMEOUT))?;
    stream.set_nodelay(true)?;
    let mut reader = BufReader::new(stream);
    match Request::read(&mut reader)? {
        Ok(request) => respond(&request).write(stream, request.method != "HEAD"),
        Err(refusal) => {
            refusal.write(stream, true)?;
            stream.shutdown(Shutdown::Write)?;
            io::copy(&mut reader.take(DISCARDED_BYTES), &mut io::sink()).map(drop)
        }
    }
}

impl Request {
    /// The values of all the headers called `name`.
    pub fn header(&self, name: &str) -> Vec<&str> {
        self.headers.iter().filter(|header| header.0.eq_ignore_ascii_case(name)).map(|header| &*header.1).collect()
    }

    fn read(reader: &mut impl BufRead) -> io::Result<Result<Self, Response>> {
        let (mut head, mut bounded) = (vec![], reader.by_ref().take(HEAD_BYTES));
        while !(head.ends_with(b"\n\r\n") || head.ends_with(b"\n\n")) && bounded.read_until(b'\n', &mut head)? > 0 {}
        let parsed = Self::parse(&head).and_then(|request| Ok((request.length()?, request)));
        let (length, mut request) = match parsed {
            Ok(parsed) => parsed,
            Err(refusal) => return Ok(Err(refusal)),
        };
        request.body.resize(length, 0);
        reader.read_exact(&mut request.body)?;
        Ok(Ok(request))
    }

    fn parse(head: &[u8]) -> Result<Self, Response> {
        let mut headers = [httparse::EMPTY_HEADER; HEADERS];
        let mut parsed = httparse::Request::new(&mut headers);
        let too_large = || Response::text(HEAD_TOO_LARGE, "The address and the headers are too large.");
        match parsed.parse(head) {
            Ok(httparse::Status::Complete(_)) => {}
            Ok(httparse::Status::Partial) if head.len() as u64 == HEAD_BYTES => return Err(too_large()),
            Err(httparse::Error::TooManyHeaders) => return Err(too_large()),
            _ => return Err(Response::text(BAD_REQUEST, "This is not an HTTP request.")),
        }
        let owned = |header: &httparse::Header<'_>| (header.name.into(), String::from_utf8_lossy(header.value).into());
        Ok(Self {
            method: parsed.method.unwrap_or_default().to_owned(),
            target: parsed.path.unwrap_or_default().to_owned(),
            headers: parsed.headers.iter().map(owned).collect(),
            body: vec![],
        })
    }

    /// The bytes of the body.
    fn length(&self) -> Result<usize, Response> {
        if !self.header("transfer-encoding").is_empty() {
            return Err(Response::text(LENGTH_REQUIRED, "A request with a body must state its length."));
        }
        let stated = match self.header("content-length")[..] {
            [] => Some(0),
            [length] => length.parse::<u64>().ok(),
            _ => None,
        };
        match stated {
            Some(length @ ..=BODY_BYTES) => Ok(length as usize),
            Some(_) => {
                let message = format!("The request is larger than the limit of {} kB.", BODY_BYTES >> 10);
                Err(Response::text(BODY_TOO_LARGE, &message))
            }
            None => Err(Response::text(BAD_REQUEST, "Content-Length is not one number.")),
        }
    }
}

impl Response {
    pub fn new(status: &'static str, media_type: &str, body: impl Into<Vec<u8>>) -> Self {
        Self { status, headers: vec![("Content-Type", media_type.to_owned())], body: body.into() }
    }

    pub fn text(status: &'static str, sentence: &str) -> Self {
        Self::new(status, "text/plain; charset=utf-8", format!("{sentence}\n"))
    }

    pub fn with(mut self, name: &'static str, value: &str) -> Self {
        self.headers.push((name, value.to_owned()));
        self
    }

    fn write(&self, mut stream: &TcpStream, with_body: bool) -> io::Result<()> {
        let length = self.body.len().to_string();
        let always = [
            ("Content-Length", length.as_str()),
            ("Cache-Control", "no-store"),
            ("Connection", "close"),
            ("Cross-Origin-Resource-Policy", "same-origin"),
            ("X-Content-Type-Options", "nosniff"),
        ];
        let mut head = format!("HTTP/1.1 {}\r\n", self.status);
        for (name, value) in self.headers.iter().map(|(name, value)| (*name, value.as_str())).chain(always) {
            head.extend([name, ": ", value, "\r\n"]);
        }
        stream.write_all((head + "\r\n").as_bytes())?;
        if with_body { stream.write_all(&self.body) } else { Ok(()) }
    }
}
