//! A figure to be made, and the means to compute it: what each drawer is handed, to ask for the set or the center
//! manifolds that it shows.

use super::sheet::{Panel, Scale, Sheet};
use crate::error::{Result, require};
use crate::model::Point;
use crate::progress::Progress;
use crate::scenario::{Connection, Method, OrbitChoice, Property, Request, Scenario, Status};
use crate::study::answer::SolvedSet;
use crate::study::{CenterManifold, Study};

pub(super) struct FigureJob<'a> {
    pub study: &'a mut Study,
    pub request: Request,
    /// The set to draw, if it is not to be computed.
    pub given: Option<&'a SolvedSet>,
    pub color: Property,
    /// The periodic orbit or the family to draw.
    pub place: Option<OrbitChoice>,
    pub progress: Progress<'a>,
    /// Whether the set that was drawn was found without series.
    pub is_past_series: bool,
}

impl<'a> FigureJob<'a> {
    pub fn new(study: &'a mut Study, request: Request, color: Property, progress: &Progress<'a>) -> Self {
        Self { study, request, given: None, color, place: None, progress: *progress, is_past_series: false }
    }

    /// The set by a method, with at least so many connections. It may be empty.
    pub fn answer(&mut self, method: Method, count: usize) -> Result<SolvedSet> {
        let scenario = &self.request.scenario;
        let asked = Scenario { method, count: scenario.count.max(count), ..scenario.clone() };
        let answer = match self.given {
            Some(given) => given.clone(),
            None => self.study.connections(&asked, &self.progress)?.0,
        };
        self.is_past_series = answer.series.is_none();
        Ok(answer)
    }

    /// The traced set, for a figure that is nothing without one.
    pub fn set(&mut self, count: usize) -> Result<SolvedSet> {
        let answer = self.answer(Method::Surface, count)?;
        require!(answer.set.status != Status::Empty, "there is nothing to draw. {}", answer.set.message);
        Ok(answer)
    }

    /// The traced set in the series' coordinates, if both necks are open.
    pub fn set_if_open(&mut self, count: usize) -> Result<Option<SolvedSet>> {
        if self.request.check_necks().is_err() {
            return Ok(None);
        }
        let answer = self.answer(Method::Surface, count)?;
        answer.require_series("this figure")?;
        Ok(Some(answer))
    }

    /// A point's center manifold, if its neck is open.
    pub fn center(&mut self, point: Point) -> Result<Option<CenterManifold>> {
        let is_open = self.request.check_neck(point).is_ok();
        is_open.then(|| self.study.center_manifold(&self.request.scenario, point, &self.progress)).transpose()
    }

    /// A connection's value of the chosen property, in a physical unit if there is one.
    pub fn value(&self, connection: &Connection) -> f64 {
        self.color.of(connection) * self.color.unit(&self.request.system).1.map_or(1.0, |(_, size)| size)
    }

    /// The label of a property's axis, and how many of its units make a nondimensional one.
    pub fn axis(&self, property: Property) -> (String, f64) {
        let (name, unit) = property.unit(&self.request.system);
        unit.map_or((name.into(), 1.0), |(symbol, size)| (format!("{name}, {symbol}"), size))
    }

    pub fn colored_sheet(&self, title: &str, panels: Vec<Panel>) -> Sheet {
        let (label, _) = self.axis(self.color);
        Sheet::new(title, &self.request, panels).with_color_bar(label, Scale::Linear)
    }
}
