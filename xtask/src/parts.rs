//! Runs the parts of a long task side by side, each as soon as it can begin.
//!
//! A part that fails stops only those that need it. The task ends with each part's result and time.

use crate::shell::say;
use anyhow::{Result, anyhow, ensure};
use std::panic::{self, AssertUnwindSafe};
use std::sync::OnceLock;
use std::thread;
use std::time::{Duration, Instant};

pub struct Part<'a> {
    pub name: &'static str,
    /// The parts without which it cannot run.
    needs: Vec<&'static str>,
    /// The parts that it only lets go first, whether they pass or not.
    after: Vec<&'static str>,
    work: Box<dyn Fn() -> Result<()> + Sync + 'a>,
    outcome: OnceLock<Outcome>,
}

enum Outcome {
    Passed(Duration),
    Failed(Duration, anyhow::Error),
    Skipped { needs: &'static str },
}

impl<'a> Part<'a> {
    pub fn new(name: &'static str, work: impl Fn() -> Result<()> + Sync + 'a) -> Self {
        Self { name, needs: Vec::new(), after: Vec::new(), work: Box::new(work), outcome: OnceLock::new() }
    }

    pub fn needs(self, names: &[&'static str]) -> Self {
        Self { needs: names.into(), ..self }
    }

    pub fn after(self, names: &[&'static str]) -> Self {
        Self { after: names.into(), ..self }
    }

    /// A part that is named but is not among `all` is not waited for.
    fn run(&self, all: &[Self]) -> Outcome {
        for other in
            all.iter().filter(|other| self.needs.contains(&other.name) || self.after.contains(&other.name))
        {
            if !matches!(other.outcome.wait(), Outcome::Passed(_)) && self.needs.contains(&other.name) {
                return Outcome::Skipped { needs: other.name };
            }
        }
        say(self.name);
        let start = Instant::now();
        match panic::catch_unwind(AssertUnwindSafe(&self.work))
            .unwrap_or_else(|_| Err(anyhow!("it panicked")))
        {
            Ok(()) => Outcome::Passed(start.elapsed()),
            Err(error) => Outcome::Failed(start.elapsed(), error),
        }
    }

    /// Its line of the summary.
    fn report(&self) -> String {
        let name = self.name;
        match self.outcome.wait() {
            Outcome::Passed(time) => format!("passed  {:>5} s  {name}", time.as_secs()),
            Outcome::Failed(time, error) => format!("FAILED  {:>5} s  {name}: {error:#}", time.as_secs()),
            Outcome::Skipped { needs } => format!("skipped          {name}, which needs {needs}"),
        }
    }
}

pub fn run_all(parts: &[Part]) -> Result<()> {
    let start = Instant::now();
    thread::scope(|scope| {
        for part in parts {
            scope.spawn(|| part.outcome.set(part.run(parts)).is_ok());
        }
    });
    say(&format!("Done in {} s. The parts ran side by side:", start.elapsed().as_secs()));
    for part in parts {
        eprintln!("    {}", part.report());
    }
    let failures = parts.iter().filter(|part| matches!(part.outcome.wait(), Outcome::Failed(..))).count();
    ensure!(failures == 0, "{failures} of {} parts failed", parts.len());
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use anyhow::bail;

    #[test]
    fn a_failure_stops_only_the_parts_that_need_it() {
        let parts = [
            Part::new("needy", || Ok(())).needs(&["broken"]),
            Part::new("broken", || bail!("no luck")),
            Part::new("later", || Ok(())).after(&["broken", "needy"]),
        ];
        assert_eq!(run_all(&parts).unwrap_err().to_string(), "1 of 3 parts failed");
        let [needy, broken, later] = parts.map(|part| part.report());
        assert!(needy.starts_with("skipped") && needy.ends_with("needy, which needs broken"));
        assert!(broken.starts_with("FAILED") && broken.ends_with("broken: no luck"));
        assert!(later.starts_with("passed"));
    }
}
