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
        let WalkFlags { walk, arguments, limit, max_visits, seed } = self;
        Options {
            walk: walk.clone(),
            arguments: arguments.clone(),
            step_limit: *limit,
            visit_limit: *max_visits,
            seed: *seed,
            ..Options::default()
        }
    }
}
