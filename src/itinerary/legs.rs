//! A mission's budget: what each of its legs costs and takes, and the sums.

use super::description::MissionLeg;
use super::flight::Itinerary;
use super::model::Model;
use crate::model::System;
use crate::text::amount;
use std::fmt;

impl Itinerary {
    /// A mission's legs, in their order. Any other flight has none.
    pub fn legs(&self) -> &[MissionLeg] {
        &self.description.legs
    }

    /// If it is only a part of the mission that was asked for, which legs could not be built and why.
    pub fn shortfall(&self) -> Option<String> {
        shortfall(self.legs())
    }

    /// What its speeds and its times are multiplied by to be nondimensional.
    fn nondimensional_units(&self) -> [f64; 2] {
        match &self.model {
            Model::Circular { .. } => [1.0; 2],
            Model::Ephemeris { sky, .. } => {
                [sky.seconds / sky.km * self.model.system().scale(), sky.seconds.recip()]
            }
        }
    }

    /// Gives its legs the burns and the durations that they have as it is flown.
    pub(crate) fn measure_legs(&mut self) {
        let [speed, time] = self.nondimensional_units();
        let mut burns = self.burns().into_iter().peekable();
        for leg in &mut self.description.legs {
            let Some([start, end]) = leg.times else { continue };
            leg.duration = (end - start) * time;
            leg.burns = std::iter::from_fn(|| burns.next_if(|burn| burn.time <= end))
                .map(|burn| burn.size() * speed)
                .collect();
        }
    }

    /// The nondimensional time from the end of a leg to the start of the next, if both are flown.
    pub(crate) fn stay_after(&self, leg: usize) -> Option<f64> {
        let (own, next) = (self.legs().get(leg)?, self.legs().get(leg + 1)?);
        let [_, time] = self.nondimensional_units();
        Some((next.times?[0] - own.times?[1]) * time)
    }

    /// The sum of the burns of the legs that are flown, and the nondimensional time from the first of those to the last.
    pub(crate) fn totals(&self) -> [f64; 2] {
        let flown = self.legs().iter().enumerate().filter(|(_, leg)| leg.times.is_some());
        flown.fold([0.0; 2], |[cost, time], (index, leg)| {
            [cost + leg.delta_v(), time + leg.duration + self.stay_after(index).unwrap_or(0.0)]
        })
    }

    /// The budget as a table, with a line for each leg and each stay.
    fn budget(&self) -> String {
        let system = self.model.system();
        let mut lines = vec![["", "", "way", "burns", "cost", "time"].map(String::from)];
        for (index, leg) in self.legs().iter().enumerate() {
            let [way, burns, cost, time] = spell_leg(system, leg);
            lines.push([
                (index + 1).to_string(),
                format!("{} to {}", leg.from, leg.to),
                way,
                burns,
                cost,
                time,
            ]);
            if let Some(stay) = self.stay_after(index) {
                lines.push(
                    ["", &format!("on {}", leg.to), "stay", "", "", &system.spell_time(stay)]
                        .map(String::from),
                );
            }
        }
        let [cost, time] = self.totals();
        let title = if self.shortfall().is_some() { "what is flown" } else { "in all" };
        lines
            .push(["", title, "", "", &system.spell_speed(cost), &system.spell_time(time)].map(String::from));
        let [a, b, c, d, e, f] = [0, 1, 2, 3, 4, 5]
            .map(|column| lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0));
        let line = |[number, stops, way, burns, cost, time]: &[String; 6]| {
            format!("{number:>a$}  {stops:<b$}  {way:<c$}  {burns:<d$}  {cost:>e$}  {time:>f$}")
                .trim_end()
                .to_owned()
                + "\n"
        };
        lines.iter().map(line).collect()
    }
}

/// Which legs could not be built and why, if any.
pub(crate) fn shortfall(legs: &[MissionLeg]) -> Option<String> {
    let clause = |(leg, number): (&MissionLeg, usize)| {
        Some(format!(
            "leg {number}, from {} to {}, cannot be built: {}",
            leg.from,
            leg.to,
            leg.failure.as_ref()?
        ))
    };
    let clauses: Vec<String> = legs.iter().zip(1..).filter_map(clause).collect();
    (!clauses.is_empty()).then(|| clauses.join("; and "))
}

/// For a table, a leg's way, its burns, its cost and its time.
pub(crate) fn spell_leg(system: &System, leg: &MissionLeg) -> [String; 4] {
    if leg.failure.is_some() {
        return ["cannot be built", "", "", ""].map(String::from);
    }
    let row =
        if leg.rows.len() > 1 { format!(", row {} of {}", leg.row, leg.rows.len()) } else { String::new() };
    let unflown = if leg.times.is_none() { ", not flown" } else { "" };
    let sizes: Vec<String> =
        leg.burns.iter().map(|burn| amount(burn * system.speed_m_s().unwrap_or(1.0))).collect();
    let (burns, cost) = match sizes.len() {
        0 => ("none".into(), "free".into()),
        _ => (sizes.join(" + "), system.spell_speed(leg.delta_v())),
    };
    [format!("{}{row}{unflown}", leg.way), burns, cost, system.spell_instant(leg.duration)]
}

impl fmt::Display for Itinerary {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "{}\n", self.description.heading)?;
        if !self.legs().is_empty() {
            writeln!(formatter, "{}", self.budget())?;
        }
        self.description.story.iter().try_for_each(|sentence| writeln!(formatter, "{sentence}"))
    }
}
