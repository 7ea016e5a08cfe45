//! A static file server on loopback, with the headers that give a page shared memory.
//!
//! It takes a folder and answers each request with the file of that name, read afresh. So the folder may be
//! replaced while it runs.

use crate::site::IMMUTABLE;
use anyhow::{Result, anyhow};
use std::fs::File;
use std::path::{Component, Path};
use tiny_http::{Header, Request, Response, Server};

const USUAL_PORT: u16 = 8080;

/// Takes the port that was asked for, or else the usual one, or else any. Requests wait until `serve` is called.
pub fn listen(port: Option<u16>) -> Result<Server> {
    let listen_on = |port: u16| {
        Server::http(("127.0.0.1", port))
            .map_err(|cause| anyhow!("cannot listen on port {port} ({cause}): choose another with --port"))
    };
    match port {
        Some(port) => listen_on(port),
        None => listen_on(USUAL_PORT).or_else(|_| listen_on(0)),
    }
}

/// Answers requests until the program is stopped.
pub fn serve(server: &Server, site: &Path) {
    println!("Serving http://{}/ (Ctrl-C stops it)", server.server_addr());
    std::thread::scope(|scope| {
        for request in server.incoming_requests() {
            // An error here is a browser that hung up, which is its right.
            scope.spawn(|| answer(site, request).ok());
        }
    });
}

fn answer(site: &Path, request: Request) -> std::io::Result<()> {
    let name = match request.url().split('?').next().unwrap_or_default().trim_start_matches('/') {
        "" => "index.html",
        name => name,
    };
    let stays_inside = Path::new(name).components().all(|part| matches!(part, Component::Normal(_)));
    let path = site.join(name);
    if !stays_inside || !path.is_file() {
        return request.respond(Response::from_string("Not found").with_status_code(404));
    }
    let headers = [
        ("Content-Type", content_type(&path)),
        (
            "Cache-Control",
            if name.starts_with(IMMUTABLE) { "max-age=31536000, immutable" } else { "no-cache" },
        ),
        ("Cross-Origin-Opener-Policy", "same-origin"),
        ("Cross-Origin-Embedder-Policy", "require-corp"),
    ];
    let mut response = Response::from_file(File::open(path)?).with_chunked_threshold(usize::MAX);
    for (name, value) in headers {
        response.add_header(Header::from_bytes(name, value).expect("the headers above are ASCII"));
    }
    request.respond(response)
}

fn content_type(path: &Path) -> &'static str {
    match path.extension().and_then(|extension| extension.to_str()) {
        Some("html") => "text/html; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("svg") => "image/svg+xml",
        Some("wasm") => "application/wasm",
        _ => "application/octet-stream",
    }
}
