//! Where the names in a script are declared, for an editor.

use super::Site;
use crate::tree::{Place, Text};

#[derive(Default)]
pub struct Index {
    /// What the first file declares or can use.
    pub declarations: Vec<Declaration>,
    /// Each name in the first file that stands for one of those, and the site of that one's name.
    pub(super) mentions: Vec<(Place, Site)>,
}

pub struct Declaration {
    pub name: Text,
    pub site: Site,
    /// All of it, for one that a file makes. None for a variable.
    pub whole: Option<Place>,
    /// The part of the first file in which it may be used.
    pub scope: Place,
}

impl Index {
    /// What the name at an offset in the first file stands for.
    pub fn at(&self, offset: usize) -> Option<&Declaration> {
        let is_here = |place: Place| (place.start as usize..=place.end as usize).contains(&offset);
        let mentioned =
            self.mentions.iter().find(|(place, _)| is_here(*place)).map(|(_, site)| *site);
        self.declarations.iter().find(|it| match mentioned {
            Some(site) => it.site == site,
            None => it.site.file == 0 && is_here(it.site.place),
        })
    }
}
