//! Tells a mission's budget, in either model: in its story, in the comments of an OEM file, and in the fields of its JSON.

use crate::itinerary::{Itinerary, MissionLeg};
use crate::text::counted;
use serde_json::{Value, json};

/// Measures its legs as they are flown, and adds the budget to what is said of it.
pub(super) fn tell(itinerary: &mut Itinerary) {
    itinerary.measure_legs();
    let system = itinerary.model.system();
    let (m_s, days) = (system.speed_m_s(), system.time_days());
    let leg_fields = |(index, leg): (usize, &MissionLeg)| {
        let is_built = leg.failure.is_none();
        let in_units = |value: f64, unit: Option<f64>| unit.filter(|_| is_built).map(|unit| value * unit);
        json!({
            "from": leg.from, "to": leg.to, "way": is_built.then_some(&leg.way), "failure": leg.failure,
            "row": is_built.then_some(leg.row), "rows": leg.rows.len(), "times": leg.times,
            "burns_m_s": m_s.map(|unit| leg.burns.iter().map(|burn| burn * unit).collect::<Vec<f64>>()),
            "delta_v": in_units(leg.delta_v(), Some(1.0)), "delta_v_m_s": in_units(leg.delta_v(), m_s),
            "time_of_flight": in_units(leg.duration, Some(1.0)), "days": in_units(leg.duration, days),
            "stay_days": itinerary.stay_after(index).and_then(|stay| in_units(stay, days)),
        })
    };
    let legs: Value = itinerary.legs().iter().enumerate().map(leg_fields).collect();
    let [cost, time] = itinerary.totals();
    let shortfall = itinerary.shortfall();
    let burns = match itinerary.burns().len() {
        0 => "no burn".into(),
        count => format!("{}, of {} in all", counted(count, "burn"), system.spell_speed(cost)),
    };
    let subject = if shortfall.is_some() { "The part that is flown" } else { "It" };
    let sum = format!("{subject} lasts {}, and takes {burns}.", system.spell_time(time));
    let description = &mut itinerary.description;
    description.fields["is_whole"] = json!(shortfall.is_none());
    description.fields["days"] = json!(days.map(|unit| time * unit));
    description.fields["legs"] = legs;
    description.comment.clone_from(&sum);
    description.story.insert(0, sum);
    description.story.extend(description.remark.clone());
    if let Some(shortfall) = shortfall {
        let warning = format!("This is only a part of the mission: {shortfall}.");
        description.comment += " This is only a part of the mission, since a leg cannot be built.";
        if !description.warnings.contains(&warning) {
            description.warnings.push(warning);
        }
    }
}

/// The real sky moves a leg's dates, so it may come to take more days than it was allowed.
pub(super) fn warn_of_long_legs(mission: &mut Itinerary, longest_days: f64) {
    /// A leg is not worth a word for passing its limit by this share.
    const SLACK: f64 = 0.01;
    let system = mission.model.system();
    let longest = longest_days / system.time_days().unwrap_or(1.0);
    let warning = |(leg, number): (&MissionLeg, usize)| {
        let time = system.spell_time(leg.duration);
        (leg.duration > (1.0 + SLACK) * longest)
            .then(|| format!("On this date leg {number} takes {time}, which is more than the longest flight: give a shorter one to make room."))
    };
    let warnings: Vec<String> = mission.legs().iter().zip(1..).filter_map(warning).collect();
    mission.description.warnings.extend(warnings);
}
