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
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub site: Site,
    /// All of it, for one that a file makes. None for a variable.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub whole: Option<Place>,
    /// The part of the first file in which it may be used.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub scope: Place,
}

impl Index {
    /// What the name at an offset in the first file stands for.
    #[cfg(feature = "cli")]
    pub fn at(&self, offset: usize) -> Option<&Declaration> {
        let site = self.site_at(offset)?;
        self.declarations.iter().find(|declaration| declaration.site == site)
    }

    /// Where that is declared. For a `use`, it is the start of the file that it names.
    #[cfg(feature = "cli")]
    pub fn site_at(&self, offset: usize) -> Option<Site> {
        let own = self.declarations.iter().filter(|it| it.site.file == 0);
        let mut names = self.mentions.iter().copied().chain(own.map(|it| (it.site.place, it.site)));
        names.find(|(place, _)| (place.start..=place.end).contains(&(offset as u32))).map(|it| it.1)
    }
}
