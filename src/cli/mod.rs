//! The command line. Only this module touches files, the terminal and sockets.
//!
//! [`main`] parses the arguments, and hands a `Console` to one of the `commands`. Each folder uses
//! only those before it in this list:
//!
//! - `disk/` reads, finds and replaces files.
//! - `streams/` has the console: the output, the diagnostics and the exit code.
//! - `input/` loads the script and the trees that a command works on.
//! - `running/` has the flags and the reports of the commands that run a walk.
//! - `commands/` has a module for each command.
//!
//! On the types that derive from clap, doc comments are the text of `--help`.

mod commands;
mod disk;
mod input;
mod running;
mod streams;

use std::process::ExitCode;

use clap::{ColorChoice, CommandFactory, Parser, Subcommand};

use crate::error::Result;
use crate::render::Sink;
use commands::{check, fmt, lsp, run, serve, show, step, test, trace, walks};
use streams::Console;

const EXAMPLES: &str = "Examples:
  sitta step examples/factorial.js                   step a Source §2 program
  sitta run inorder -t '8(3(1, 6), 10)'              run a predefined walk
  sitta run -e 'if leaf then println value;' a.json  run your own
  sitta trace toString -t '+(1, 2)'                  see each visit
  sitta serve                                        try it all in a browser

Exit codes: 0 done, 1 failed or stuck, 2 wrong usage or a file error, 3 rejected, 4 a limit.";

/// Walk any tree with small scripts, and step programs with them
#[derive(Parser)]
#[command(name = "sitta", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,

    /// When to use colour; `auto` honours NO_COLOR
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", display_order = 100)]
    color: ColorChoice,
}

#[derive(Subcommand)]
enum Command {
    /// Run a walk on trees
    Run(run::Run),
    /// Reduce a program step by step
    Step(step::Step),
    /// Show each visit of a walk
    Trace(trace::Trace),
    /// Convert or draw a tree
    Show(show::Show),
    /// Find the mistakes in scripts without running them
    Check(check::Check),
    /// Lay out scripts in the standard way
    Fmt(fmt::Fmt),
    /// Run the tests written in scripts
    Test(test::Test),
    /// List, show or copy the predefined walks
    Walks(walks::Walks),
    /// Serve a playground to a browser on this machine
    Serve(serve::Serve),
    /// Serve an editor as a language server
    Lsp(lsp::Lsp),
    /// Write a script that completes this command in a shell
    #[command(
        after_help = "Example:\n  sitta completions bash > ~/.local/share/bash-completion/completions/sitta"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Runs the command that the process was given.
pub fn main() -> ExitCode {
    let cli = Cli::parse();
    let mut console = Console::new(cli.color);
    let result = match cli.command {
        Command::Run(command) => command.execute(&mut console),
        Command::Step(command) => command.execute(&mut console),
        Command::Trace(command) => command.execute(&mut console),
        Command::Show(command) => command.execute(&mut console),
        Command::Check(command) => command.execute(&mut console),
        Command::Fmt(command) => command.execute(&mut console),
        Command::Test(command) => command.execute(&mut console),
        Command::Walks(command) => command.execute(&mut console),
        Command::Serve(command) => command.execute(&mut console),
        Command::Lsp(command) => command.execute(),
        Command::Completions { shell } => completions(shell, &mut console),
    };
    console.finish(result)
}

fn completions(shell: clap_complete::Shell, console: &mut Console) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "sitta", &mut script);
    console.out.write(&String::from_utf8_lossy(&script))
}
