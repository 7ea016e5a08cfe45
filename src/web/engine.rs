//! The object that a worker drives. Its methods block until they are done or cancelled.
//!
//! It keeps what is costly from call to call: the series, the last set, and the portraits of its ends. A scenario
//! goes in as a plain object, and arrays to draw come out.

use super::backdrop::{Backdrop, Catalog, Scales};
use super::boundary::{Floats, OnPicture, OnProgress, OnView, deliver, from_js, to_js, untyped, watched};
use super::chain_memory::ChainMemory;
use super::ends::{EndView, TorusView};
use super::picture::{Picture, amplitudes};
use super::selection::{Pointer, Selection};
use crate::connection::Side;

use crate::error::{Error, Result};
use crate::exchange::{OrbitCatalog, Track};
use crate::figure::Figure;
use crate::manifold::{Expansion, ExpansionReader};
use crate::model::Point;
use crate::orbit::Families;
use crate::progress::Progress;
use crate::scenario::{Landmarks, Request, Scenario, Transfers};
use crate::study::answer::{SolvedSet, label};
use crate::study::live::PreviewTable;
use crate::study::portrait::Portrait;
use crate::study::sweep::Survey;
use crate::study::{Answer, Study};
use tsify::Ts;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
#[derive(Default)]
pub struct Engine {
    pub(super) study: Study,
    /// The files of L1 and L2 while they arrive.
    readers: [ExpansionReader; 2],
    /// The answer last shown, and the portraits of its ends.
    pub(super) answer: Option<SolvedSet>,
    pub(super) portraits: [Option<Portrait>; 2],
    survey: Option<Survey>,
    pub(super) scales: Scales,
    /// The scenario without its energy, and its previews.
    pub(super) previews: Option<(Scenario, PreviewTable)>,
    /// The table of orbits that was last opened.
    pub(super) imported: Option<OrbitCatalog>,
    /// The flown path that was last opened.
    pub(super) track: Option<Track>,
    /// Those of the system that periodic orbits were last asked about.
    pub(super) families: Option<Families>,
    /// The transfers last found.
    pub(super) transfers: Option<Transfers>,
    pub(super) chains: ChainMemory,
    #[cfg(feature = "bench")]
    workloads: Option<crate::Workloads>,
}

/// Expansions.
#[wasm_bindgen]
impl Engine {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether it has a point's expansion for a scenario's system and order.
    pub fn holds(&self, scenario: Ts<Scenario>, point: &str) -> Result<bool> {
        let scenario = from_js(scenario)?;
        Ok(self.study.holds(&scenario.system()?, point.parse()?, scenario.order))
    }

    /// Computes a point's expansion for a scenario's system and order, keeps it, and returns its file.
    pub fn expand(
        &mut self,
        scenario: Ts<Scenario>,
        point: &str,
        on_progress: &OnProgress,
    ) -> Result<Vec<u8>> {
        let scenario = from_js(scenario)?;
        let point: Point = point.parse()?;
        let system = scenario.system()?;
        Ok(watched(on_progress, |progress| {
            self.study.store.expansion(&system, point, scenario.order, progress)
        })?
        .to_bytes())
    }

    /// Forgets what has come of a point's file.
    #[wasm_bindgen(js_name = beginFile)]
    pub fn begin_file(&mut self, point: &str) -> Result<()> {
        self.readers[point.parse::<Point>()? as usize] = ExpansionReader::default();
        Ok(())
    }

    /// Takes the next bytes of a point's file, and returns the order that has arrived.
    #[wasm_bindgen(js_name = pushFile)]
    pub fn push_file(&mut self, point: &str, bytes: &[u8]) -> Result<usize> {
        let reader = &mut self.readers[point.parse::<Point>()? as usize];
        reader.push(bytes)?;
        Ok(reader.so_far().map_or(0, Expansion::order))
    }

    /// Uses what has arrived of the files under way.
    #[wasm_bindgen(js_name = usePartialFiles)]
    pub fn use_partial_files(&mut self) {
        for expansion in self.readers.iter().filter_map(ExpansionReader::so_far) {
            self.study.insert(expansion.clone());
        }
    }

    /// Ends a point's file and uses it.
    #[wasm_bindgen(js_name = endFile)]
    pub fn end_file(&mut self, point: &str) -> Result<()> {
        self.study.insert(std::mem::take(&mut self.readers[point.parse::<Point>()? as usize]).finish()?);
        Ok(())
    }
}

/// Questions about a scenario.
#[wasm_bindgen]
impl Engine {
    pub fn catalog(&self) -> Result<Ts<Catalog>> {
        to_js(&Catalog::new())
    }

    /// Reads a link.
    pub fn backdrop(&mut self, link: &str) -> Result<Ts<Backdrop>> {
        to_js(&Backdrop::new(link, &mut self.scales)?)
    }

    /// Throws if a scenario can have no connections, and returns it with its defaults filled in.
    #[wasm_bindgen(unchecked_return_type = "Required<Pick<Scenario, 'from' | 'to' | 'order'>> & Scenario")]
    pub fn check(&self, scenario: Ts<Scenario>) -> Result<JsValue> {
        let scenario = from_js(scenario)?;
        scenario.check().and_then(|()| untyped(&scenario))
    }

    /// Computes the set, calling `on_picture` with coarser ones on the way.
    pub fn connections(
        &mut self,
        scenario: Ts<Scenario>,
        on_progress: &OnProgress,
        on_picture: &OnPicture,
    ) -> Result<Ts<Picture>> {
        let scenario = from_js(scenario)?;
        let Self { study, answer, .. } = self;
        let mut coarser = |coarse: &Answer| {
            if let Ok(picture) = Picture::new(answer.insert(coarse.0.clone())) {
                deliver(on_picture, &picture);
            }
        };
        let last =
            watched(on_progress, |progress| study.connections_in_stages(&scenario, progress, &mut coarser))?;
        to_js(&Picture::new(answer.insert(last.0))?)
    }

    /// Computes the set of a scenario given as JSON, with no picture.
    pub fn compute(&mut self, scenario: &str, on_progress: &OnProgress) -> Result<()> {
        let scenario = Scenario::from_json(scenario)?;
        self.answer = Some(watched(on_progress, |progress| self.study.connections(&scenario, progress))?.0);
        Ok(())
    }

    /// Computes the portraits of the ends whose necks are open, calling `on_view` with each.
    pub fn ends(&mut self, scenario: Ts<Scenario>, on_progress: &OnProgress, on_view: &OnView) -> Result<()> {
        let request = Request::new(&from_js(scenario)?)?;
        watched(on_progress, |progress| {
            self.portraits = [None, None];
            let answer = self.answer.as_ref().filter(|answer| {
                let held = &answer.request;
                (held.system.field(), held.energy, held.points())
                    == (request.system.field(), request.energy, request.points())
            });
            for (side, point) in Side::BOTH.into_iter().zip(request.points()) {
                let portrait = match answer {
                    Some(answer) => Portrait::of_set(answer, side, progress)?,
                    None if request.check_neck(point).is_ok() => {
                        Portrait::alone(&mut self.study.store, &request, side, progress)?
                    }
                    None => continue,
                };
                deliver(on_view, &EndView::new(side as usize, &portrait));
                self.portraits[side as usize] = Some(portrait);
            }
            Ok(())
        })
    }

    pub fn landmarks(&mut self, scenario: Ts<Scenario>, on_progress: &OnProgress) -> Result<Ts<Landmarks>> {
        let scenario = from_js(scenario)?;
        to_js(&watched(on_progress, |progress| self.study.landmarks(&scenario, progress))?)
    }

    /// The atlas of a scenario, one sample further than at the last call, and whether more are to come.
    #[wasm_bindgen(unchecked_return_type = "[Atlas, boolean]")]
    pub fn atlas(&mut self, scenario: Ts<Scenario>, on_progress: &OnProgress) -> Result<JsValue> {
        let scenario = from_js(scenario)?;
        let Self { study, survey, .. } = self;
        watched(on_progress, |progress| match survey {
            Some(survey) if survey.atlas.scenario == scenario => {
                let goes_on = survey.advance(&mut study.store, progress)?;
                untyped(&(&survey.atlas, goes_on))
            }
            _ => untyped(&(&survey.insert(Survey::new(&mut study.store, &scenario, progress)?).atlas, true)),
        })
    }

    /// One of the paper's figures, as SVG.
    pub fn figure(
        &mut self,
        name: &str,
        color: &str,
        scenario: Ts<Scenario>,
        on_progress: &OnProgress,
    ) -> Result<String> {
        let figure = name.parse::<Figure>()?.colored_by(color.parse()?);
        let scenario = from_js(scenario)?;
        watched(on_progress, |progress| match &self.answer {
            // A reopened set has no surfaces, and is drawn as it is.
            Some(saved)
                if saved.surfaces.is_empty()
                    && !saved.set.connections.is_empty()
                    && saved.set.scenario == scenario =>
            {
                figure.svg_of(&mut self.study, &Answer(saved.clone()), progress)
            }
            _ => figure.svg(&mut self.study, &scenario, progress),
        })
    }
}

#[cfg(feature = "bench")]
#[wasm_bindgen]
impl Engine {
    /// Does one of the benchmarks' pieces of work.
    pub fn workload(&mut self, name: &str, size: usize, energy: Option<f64>) -> Result<Vec<f64>> {
        let workloads =
            self.workloads.take().map_or_else(|| crate::Workloads::new(self.study.clone()), Ok)?;
        self.workloads.insert(workloads).run(name, size, energy)
    }
}

/// Questions about the last answer.
#[wasm_bindgen]
impl Engine {
    pub(super) fn answer(&self) -> Result<&SolvedSet> {
        self.answer.as_ref().ok_or_else(|| Error::Input("no set has been computed yet".into()))
    }

    /// Finds all the orbits at both ends, which labels need. Unlike `select`, this can be cancelled.
    #[wasm_bindgen(js_name = findOrbits)]
    pub fn find_orbits(&self, on_progress: &OnProgress) -> Result<()> {
        let answer = self.answer()?;
        watched(on_progress, |progress| {
            // Any other failure leaves the orbits unknown, which is then said.
            match Side::BOTH.into_iter().try_for_each(|side| answer.tori(side, progress).map(drop)) {
                Err(Error::Cancelled) => Err(Error::Cancelled),
                _ => Ok(()),
            }
        })
    }

    pub fn select(&self, selector: Ts<Pointer>, with_orbits: bool) -> Result<Option<Ts<Selection>>> {
        let answer = self.answer()?;
        let selector = from_js(selector)?;
        selector
            .find(answer)
            .map(|solution| to_js(&Selection::new(answer, &solution, with_orbits)))
            .transpose()
    }

    /// The orbit through a point of the departure's portrait, 0, or the arrival's, 1.
    pub fn torus(&self, side: usize, s1: f64, s2: f64) -> Result<Option<Ts<TorusView>>> {
        let portrait = self.portraits.get(side).and_then(Option::as_ref);
        portrait.and_then(|portrait| TorusView::through(portrait, [s1, s2])).as_ref().map(to_js).transpose()
    }

    /// Labels the set, and gives the z amplitudes at both ends of the picture's marks.
    pub fn amplitudes(&mut self, on_progress: &OnProgress) -> Result<Ts<Floats>> {
        to_js(&amplitudes(&watched(on_progress, |progress| self.labeled(progress))?.set.connections))
    }

    pub(super) fn labeled(&mut self, progress: &Progress) -> Result<&SolvedSet> {
        if let Some(answer) = &mut self.answer
            && answer.set.connections.first().is_some_and(|first| first.departure_orbit.is_none())
        {
            label::label_all(answer, progress)?;
        }
        self.answer()
    }
}
