//! The flags that choose a walk, give it arguments, and set its limits.

use clap::Args;

use crate::api::{Argument, Options};
use crate::session::argument;

#[derive(Args)]
pub struct WalkFlags {
    /// The walk to run [default: the one named like its file, else `main`, else the first]
    #[arg(long, value_name = "NAME")]
    walk: Option<String>,

    /// A value for a parameter of the walk: a number, a tree, a [list], a JSON object, or text
    #[arg(long = "arg", value_name = "NAME=VALUE", value_parser = argument)]
    arguments: Vec<Argument>,

    /// The same, for a value that is text whatever it looks like
    #[arg(long = "arg-text", value_name = "NAME=TEXT", value_parser = argument)]
    texts: Vec<Argument>,

    /// Allow this many steps [default: 1000, or 20000000 with --result]
    #[arg(long, value_name = "N")]
    limit: Option<u64>,

    /// Allow this many visits between two steps [default: enough to pass each node 100 times]
    #[arg(long, value_name = "N")]
    max_visits: Option<u64>,

    /// Make random() give the same numbers in each run with this N
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

impl WalkFlags {
    pub fn options(&self) -> Options {
        let texts = self.texts.iter().map(|it| Argument { is_text: true, ..it.clone() });
        let arguments = self.arguments.iter().cloned().chain(texts).collect();
        let mut options = Options { arguments, ..Options::default() };
        options = self.walk.iter().fold(options, |options, name| options.walk(name));
        options = self.limit.into_iter().fold(options, Options::step_limit);
        options = self.max_visits.into_iter().fold(options, Options::visit_limit);
        self.seed.into_iter().fold(options, Options::seed)
    }
}
