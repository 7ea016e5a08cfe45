//! The native contestant in `cargo xtask bench`: it answers each line of JSON on standard input with one on
//! standard output.

use heteroclinic::{Study, Workloads};
use serde::Deserialize;
use std::error::Error;
use std::time::Instant;

#[derive(Deserialize)]
struct Job {
    name: String,
    size: usize,
    energy: Option<f64>,
    threads: usize,
}

fn main() -> Result<(), Box<dyn Error>> {
    if !std::env::args().any(|argument| argument == "--serve") {
        eprintln!("This benchmark is driven by `cargo xtask bench`.");
        return Ok(());
    }
    let mut workloads = Workloads::new(Study::default())?;
    for line in std::io::stdin().lines() {
        let job: Job = serde_json::from_str(&line?)?;
        let pool = rayon::ThreadPoolBuilder::new().num_threads(job.threads).build()?;
        let start = Instant::now();
        let values = pool.install(|| workloads.run(&job.name, job.size, job.energy))?;
        println!("{}", serde_json::json!({ "seconds": start.elapsed().as_secs_f64(), "values": values }));
    }
    Ok(())
}
