//! Writes the playground's page, with the engine inside it. `web/build` gives the engine on
//! standard input, gzipped and in Base64.

use std::io::{self, Write};

fn main() -> io::Result<()> {
    let engine: String = io::read_to_string(io::stdin())?.split_whitespace().collect();
    io::stdout().write_all(sitta::playground::page(Some(&engine)).as_bytes())
}
