//! Times of single calls, gathered over passes.
//!
//! A pass solves each problem once, and the peer and the other sets run between two passes, so that
//! the branch predictor cannot learn a problem. A problem's time is its median over the passes.

use std::time::Instant;

pub fn seconds_of<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    std::hint::black_box(work());
    start.elapsed().as_secs_f64()
}

#[derive(Default)]
pub struct Timings {
    by_problem: Vec<Vec<f64>>,
}

impl Timings {
    pub fn add_pass(&mut self, seconds: impl Iterator<Item = f64>) {
        let pass: Vec<f64> = seconds.collect();
        self.by_problem.resize(pass.len(), Vec::new());
        self.by_problem.iter_mut().zip(pass).for_each(|(times, time)| times.push(time));
    }

    pub fn typical(&self) -> Vec<f64> {
        self.by_problem.iter().map(|times| quantile(times.clone(), 0.5)).collect()
    }

    pub fn mean(&self) -> f64 {
        self.typical().iter().sum::<f64>() / self.by_problem.len() as f64
    }

    /// The mean, median and worst over the problems, as table cells.
    pub fn cells(&self, unit: f64) -> String {
        let [median, worst] = [0.5, 1.0].map(|fraction| quantile(self.typical(), fraction) / unit);
        format!("{:.2} | {median:.2} | {worst:.2}", self.mean() / unit)
    }
}

fn quantile(mut values: Vec<f64>, fraction: f64) -> f64 {
    values.sort_by(f64::total_cmp);
    values[((fraction * values.len() as f64).ceil() as usize).max(1) - 1]
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}

/// Starts a Markdown table.
pub fn print_heading(columns: &[&str]) {
    println!("\n| {} |\n{}|", columns.join(" | "), "| --- ".repeat(columns.len()));
}
