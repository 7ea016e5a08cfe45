//! The progress bar, on standard error and only if that is a terminal.
//!
//! It shows the library's stage and how much of that is done, and below that what there is of a set so far.

use heteroclinic::Stage;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const TICKS: u64 = 1000;

pub struct Meter(ProgressBar);

impl Meter {
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{msg:32} {bar:30} {percent:>3}%\n{prefix}")
            .expect("the template is valid");
        Self(ProgressBar::new(TICKS).with_style(style).with_finish(ProgressFinish::AndClear))
    }

    pub fn show(&self, stage: Stage, fraction: f64) {
        self.0.set_message(stage.label());
        self.0.set_position((fraction * TICKS as f64) as u64);
    }

    pub fn say(&self, sentence: &str) {
        self.0.set_prefix(sentence.to_owned());
    }

    pub fn clear(&self) {
        self.0.finish_and_clear();
    }
}
