//! Takes what a run hands over besides its steps and its output: the pictures for `--pictures`, and
//! the remarks on a result that is shown without steps.

use std::fs;
use std::ops::Range;
use std::path::Path;

use crate::cli::disk::files::cannot;
use crate::cli::disk::replacement::Replacement;
use crate::engine::{Breaks, Listener, Printed, Scene, Stage, Step, Visit, Wants};
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::render::{self, Report};
use crate::tree::Node;
use crate::wording::counted;

/// A report that wraps another. It passes the run on, and takes what that report has no place for.
pub struct Extras<'a> {
    report: &'a mut dyn Report,
    /// Where pictures are written.
    folder: Option<&'a Path>,
    /// How many pictures the run has drawn.
    pictures: usize,
    /// The remarks so far, as notes. It is none if the inner report shows them itself.
    remarks: Option<Vec<Error>>,
}

impl<'a> Extras<'a> {
    pub fn new(
        report: &'a mut dyn Report,
        folder: Option<&'a Path>,
        takes_remarks: bool,
    ) -> Extras<'a> {
        Extras { report, folder, pictures: 0, remarks: takes_remarks.then(Vec::new) }
    }

    /// The notes for standard error: the remarks, and whether pictures went unseen or none came.
    pub fn into_notes(self) -> Vec<Error> {
        let unseen = self.pictures > 0 && self.folder.is_none() && !self.report.wants().pictures;
        let drawn = counted(self.pictures as u64, "picture");
        let unseen = unseen.then(|| {
            Error::note(format!("this run drew {drawn}: see `--pictures DIR`, or `-o FILE.html`"))
        });
        let none = self
            .folder
            .filter(|_| self.pictures == 0)
            .map(|_| Error::note("this run drew no picture"));
        self.remarks.into_iter().flatten().chain(unseen).chain(none).collect()
    }

    fn write(&self, folder: &Path, picture: &Node) -> Result<()> {
        if self.pictures > limits::PICTURES {
            return Err(Error::new(ErrorKind::Limit, "stopped at the limit of 10,000 pictures"));
        }
        let (text, path) =
            (render::picture(picture)? + "\n", folder.join(format!("{}.svg", self.pictures)));
        fs::create_dir_all(folder).map_err(|error| cannot("create", folder, &error))?;
        let mut file = Replacement::of(&path)?;
        file.write_all(text.as_bytes()).map_err(|error| cannot("write", &path, &error))?;
        file.commit()
    }
}

impl Listener for Extras<'_> {
    fn wants(&self) -> Wants {
        let wants = self.report.wants();
        Wants {
            pictures: wants.pictures || self.folder.is_some(),
            remarks: self.remarks.is_some(),
            ..wants
        }
    }

    fn picture(&mut self, picture: Option<&Node>) -> Result<()> {
        self.pictures += 1;
        self.folder.zip(picture).map_or(Ok(()), |(folder, picture)| self.write(folder, picture))?;
        self.report.picture(picture)
    }

    fn remark(&mut self, sentence: &str) -> Result<()> {
        let Some(remarks) = &mut self.remarks else { return self.report.remark(sentence) };
        remarks.extend((remarks.len() < limits::WARNINGS).then(|| Error::note(sentence)));
        Ok(())
    }

    fn output(&mut self, text: &str) -> Result<()> {
        self.report.output(text)
    }

    fn breaks(&mut self, breaks: Breaks) {
        self.report.breaks(breaks)
    }

    fn title(&mut self, title: &str) {
        self.report.title(title)
    }

    fn scene(&mut self, scene: Scene) {
        self.report.scene(scene)
    }

    fn start(&mut self, program: &Printed) -> Result<()> {
        self.report.start(program)
    }

    fn step(&mut self, step: &Step) -> Result<()> {
        self.report.step(step)
    }

    fn stage(&mut self, stage: &Stage) -> Result<()> {
        self.report.stage(stage)
    }

    fn halt(&mut self, program: &Printed, redex: Option<Range<usize>>) -> Result<()> {
        self.report.halt(program, redex)
    }

    fn warning(&mut self, warning: &Error) -> Result<()> {
        self.report.warning(warning)
    }

    fn visit(&mut self, visit: &Visit) -> Result<()> {
        self.report.visit(visit)
    }

    fn flush(&mut self) -> Result<()> {
        self.report.flush()
    }
}

impl Report for Extras<'_> {
    fn end(&mut self, steps: u64, end: Result<Option<&str>, &Error>) -> Result<()> {
        self.report.end(steps, end)
    }
}
