//! Previews across the slider, close enough together for the curves between them to be interpolated.
//!
//! The slider is cut into spans. A span is tested by a preview at its middle: each curve that the two ends predicted well there
//! is trusted in both halves. A half with too many that were not is tested in its turn. So previews crowd where a family is
//! born, and where one gives way to another. Each call of [`PreviewTable::refine`] adds one preview, where it is most needed.

use super::preview::Preview;
use super::scale::SliderScale;
use crate::error::Result;
use crate::progress::Progress;
use crate::scenario::Request;
use crate::study::store::SeriesStore;
use std::collections::BTreeMap;

/// The spans at first: each about what a finger covers in a few seconds.
const FIRST_SPANS: u32 = 11;
/// A span can be halved down to one of so many ticks, which is less than a pixel.
const TICKS_PER_SPAN: u32 = 128;
const TICKS: u32 = FIRST_SPANS * TICKS_PER_SPAN;
/// A curve is trusted if it was predicted to this, in local units: 0.8% of the scene's width. In the halves
/// the error is about a quarter of it, and next to a birth, where curves move as a square root, still less than all.
const TOLERANCE: f64 = 0.0035;
/// A span is settled once this share of its curves is trusted. The others are not drawn there.
const ENOUGH: f64 = 0.87;
/// Tangled sets would take previews without end. So many fit in 60 MB, and the Earth and the Moon take about half.
const MAX_PREVIEWS: usize = 240;
/// Spans within this share of the slider from the visitor count as about equally near.
const NEARBY: f64 = 0.03;

pub(crate) struct PreviewTable {
    /// At the energy from which both necks are open, which is tick 0.
    request: Request,
    scale: SliderScale,
    previews: BTreeMap<u32, Preview>,
    /// By rising energy.
    spans: Vec<Span>,
}

struct Span {
    /// The ticks of its two ends.
    ticks: [u32; 2],
    /// For each slot of their previews, whether it can be interpolated.
    trusted: Vec<bool>,
    /// Whether it needs no further preview.
    is_settled: bool,
}

impl PreviewTable {
    pub fn new(request: Request, scale: SliderScale) -> Self {
        let span = |index: u32| Span {
            ticks: [index, index + 1].map(|end| end * TICKS_PER_SPAN),
            trusted: Vec::new(),
            is_settled: false,
        };
        Self { request, scale, previews: BTreeMap::new(), spans: (0..FIRST_SPANS).map(span).collect() }
    }

    fn energy_at(&self, tick: u32) -> f64 {
        let first = self.scale.place_of(self.request.energy);
        self.scale.energy_at(first + (1.0 - first) * f64::from(tick) / f64::from(TICKS))
    }

    /// Adds the preview that is most needed by a visitor at this energy. False if none was.
    pub fn refine(&mut self, store: &mut SeriesStore, near: f64, progress: &Progress) -> Result<bool> {
        let Some(index) = self.most_urgent(near) else { return Ok(false) };
        let [low, high] = self.spans[index].ticks;
        let ticks = [low, high, (low + high) / 2];
        if let Some(&tick) = ticks.iter().find(|tick| !self.previews.contains_key(tick)) {
            let preview = Preview::new(store, &self.request.at(self.energy_at(tick)), progress)?;
            self.previews.insert(tick, preview);
        }
        if ticks.iter().all(|tick| self.previews.contains_key(tick)) {
            self.halve(index);
        }
        Ok(true)
    }

    /// Among the spans that are not settled, a near and a wide one.
    fn most_urgent(&self, near: f64) -> Option<usize> {
        let place = self.scale.place_of(near);
        let urgency = |span: &Span| {
            let [low, high] = span.ticks.map(|tick| self.scale.place_of(self.energy_at(tick)));
            let distance = (low - place).max(place - high).max(0.0);
            (high - low).sqrt() / (distance + NEARBY).powi(2)
        };
        let open = (0..self.spans.len()).filter(|&index| self.needs_previews(&self.spans[index]));
        open.max_by(|&a, &b| urgency(&self.spans[a]).total_cmp(&urgency(&self.spans[b])))
    }

    fn needs_previews(&self, span: &Span) -> bool {
        let is_untested = span.ticks[1] - span.ticks[0] == TICKS_PER_SPAN;
        !span.is_settled && (is_untested || self.previews.len() < MAX_PREVIEWS)
    }

    fn halve(&mut self, index: usize) {
        let [low, high] = self.spans[index].ticks;
        let middle = (low + high) / 2;
        let preview = |tick: u32| &self.previews[&tick];
        let predicted = preview(low).toward(preview(high), preview(middle).energy, |_| true);
        let well_predicted = predicted.agreement(preview(middle), TOLERANCE);
        let half = |ticks: [u32; 2]| {
            let [first, last] = ticks.map(preview);
            // A curve that hardly moves needs no test.
            let mut trusted = first.agreement(last, TOLERANCE);
            for (is_trusted, was_predicted) in trusted.iter_mut().zip(&well_predicted) {
                *is_trusted |= was_predicted;
            }
            let is_settled = ticks[1] - ticks[0] == 1 || has_enough(&trusted, [first, last], ENOUGH);
            Span { ticks, trusted, is_settled }
        };
        let halves = [half([low, middle]), half([middle, high])];
        self.spans.splice(index..=index, halves);
    }

    /// What to draw at an energy; or nothing, if the table must first be refined there. Where it will never be able to
    /// interpolate, that is the nearer preview, which has its own energy.
    pub fn predict(&self, energy: f64) -> Option<Preview> {
        // The slider rounds its energies, and so may pass its own top by a little.
        if energy <= self.request.energy || energy > self.energy_at(TICKS + 1) {
            return Some(Preview::empty(energy));
        }
        let below = self.spans.partition_point(|span| self.energy_at(span.ticks[1]) < energy);
        let span = &self.spans[below.min(self.spans.len() - 1)];
        let (first, last) = (self.previews.get(&span.ticks[0])?, self.previews.get(&span.ticks[1])?);
        if first.count() > 0 && has_enough(&span.trusted, [first, last], 0.5) {
            return Some(first.toward(last, energy, |slot| span.trusted[slot]));
        }
        if self.needs_previews(span) {
            return None;
        }
        if first.count() == 0 || last.count() == 0 {
            return Some(Preview::empty(energy));
        }
        Some(if energy - first.energy < last.energy - energy { first } else { last }.clone())
    }
}

/// Whether a share of the connections of two previews is trusted between them.
fn has_enough(trusted: &[bool], [first, last]: [&Preview; 2], share: f64) -> bool {
    let count = trusted.iter().filter(|&&is_trusted| is_trusted).count();
    count as f64 >= share * first.count().max(last.count()) as f64
}
