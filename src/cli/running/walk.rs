//! The flags that choose a walk and bound it.

use clap::Args;

use crate::api::Options;
use crate::session::argument;

#[derive(Args)]
pub struct WalkFlags {
    /// The walk to run [default: the one named like its file, else `main`, else the first]
    #[arg(long, value_name = "NAME")]
    walk: Option<String>,

    /// A value for a parameter of the walk: a number, a tree, a [list], a JSON object, or text
    #[arg(long = "arg", value_name = "NAME=VALUE", value_parser = argument)]
    arguments: Vec<(String, String)>,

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
        let mut options = Options::default();
        for (name, value) in &self.arguments {
            options = options.argument(name, value);
        }
        options = self.walk.iter().fold(options, |options, name| options.walk(name));
        options = self.limit.into_iter().fold(options, Options::step_limit);
        options = self.max_visits.into_iter().fold(options, Options::visit_limit);
        self.seed.into_iter().fold(options, Options::seed)
    }
}
