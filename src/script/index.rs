//! Where the names in a script are declared and used, for an editor.

use super::Site;
use super::load::Module;
use crate::tree::{Place, Text};

#[derive(Default)]
pub struct Index {
    /// The names that the first file declares or imports.
    pub declarations: Vec<Declaration>,
    /// Each use of a name in the first file, and the site of the name in its declaration.
    pub mentions: Vec<(Place, Site)>,
    /// For each file, the `use` in the first file that leads to it.
    pub uses: Vec<Option<Place>>,
}

pub struct Declaration {
    pub name: Text,
    pub site: Site,
    /// The place of the whole declaration, if it is at the top level of a file. A variable has
    /// none.
    pub whole: Option<Place>,
    /// The part of the first file in which an editor offers the name.
    pub scope: Place,
}

impl Index {
    /// The declaration of the name at an offset in the first file.
    #[cfg(feature = "cli")]
    pub fn at(&self, offset: usize) -> Option<&Declaration> {
        let site = self.site_at(offset)?;
        self.declarations.iter().find(|declaration| declaration.site == site)
    }

    /// The site at which the name at an offset in the first file is declared. For a `use`, it is
    /// the start of the file that is used.
    #[cfg(feature = "cli")]
    pub fn site_at(&self, offset: usize) -> Option<Site> {
        let own = self.declarations.iter().filter(|it| it.site.file == 0);
        let mut names = self.mentions.iter().copied().chain(own.map(|it| (it.site.place, it.site)));
        names.find(|(place, _)| (place.start..=place.end).contains(&(offset as u32))).map(|it| it.1)
    }

    /// Fills in `uses`, and adds a mention for each `use` of the first file. The modules are in
    /// breadth-first order, so each comes after the first one that uses it.
    pub(super) fn note_uses(&mut self, modules: &[Module]) {
        self.uses = vec![None; modules.len()];
        for (user, module) in modules.iter().enumerate() {
            for (link, file) in &module.imports {
                let first_use = if user == 0 { Some(link.place()) } else { self.uses[user] };
                self.uses[*file] = self.uses[*file].or(first_use);
                self.mentions.extend(
                    (user == 0).then(|| (link.place(), Site { file: *file, ..Site::default() })),
                );
            }
        }
    }
}
