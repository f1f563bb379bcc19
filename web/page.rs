//! Writes the playground around the engine, which comes gzipped and in Base64 on standard input.

use std::io::{self, Write};

fn main() -> io::Result<()> {
    let engine: String = io::read_to_string(io::stdin())?.split_whitespace().collect();
    io::stdout().write_all(sitta::playground::page(Some(&engine)).as_bytes())
}
