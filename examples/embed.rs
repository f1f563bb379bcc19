//! Steps a program from Rust, and shows each rule: `cargo run --example embed`.

use sitta::{Error, Event, Format, Options, Script, Tree};

fn main() -> Result<(), Error> {
    let program =
        Tree::read("square.js", "const square = x => x * x; square(1 + 2);", Format::Source)?;
    let outcome = Script::predefined("stepper")?.run(&program, &Options::default(), |event| {
        if let Event::Step { rule, program, .. } = event {
            println!("{program:<16}{rule}");
        }
    })?;
    println!("{outcome:?}");
    Ok(())
}
