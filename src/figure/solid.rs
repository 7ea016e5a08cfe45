//! Three-dimensional panels: an orthographic view of a box with labeled edges.
//!
//! Points in space go in. Their places on the page come out, with their depth, so that the farthest can be drawn
//! first.

use super::sheet::{GRAY, Layer, PALE, Panel, Xy, extent, number};
use nalgebra::{Rotation3, Vector3};

const AZIMUTH: f64 = -0.6;
const ELEVATION: f64 = 0.42;

pub(super) type Xyz = [f64; 3];

pub(super) struct Solid {
    ranges: [[f64; 2]; 3],
    /// What each axis is divided by.
    sizes: Xyz,
}

impl Solid {
    /// The box around some points: to scale, or else stretched into a cube.
    pub fn around(points: &[Xyz], equal_scale: bool) -> Self {
        let ranges =
            [0, 1, 2].map(|axis| extent(points.iter().map(|point| point[axis])).unwrap_or([0.0, 1.0]));
        let spans = ranges.map(|[low, high]| (high - low).max(f64::MIN_POSITIVE));
        Self { ranges, sizes: if equal_scale { [spans[0].max(spans[1]).max(spans[2]); 3] } else { spans } }
    }

    /// Rightward, away from the viewer, and upward.
    fn turned(&self, point: Xyz) -> Vector3<f64> {
        let in_box = Vector3::from_fn(|axis, _| (point[axis] - self.ranges[axis][0]) / self.sizes[axis]);
        Rotation3::from_euler_angles(ELEVATION, 0.0, 0.0)
            * Rotation3::from_euler_angles(0.0, 0.0, AZIMUTH)
            * in_box
    }

    pub fn project(&self, point: Xyz) -> Xy {
        self.turned(point).xz().into()
    }

    pub fn depth(&self, point: Xyz) -> f64 {
        self.turned(point).y
    }

    /// A panel with the box's floor and far walls, and the names and ranges of the axes.
    pub fn panel(&self, title: impl Into<String>, names: [&str; 3]) -> Panel {
        let corner = |ends: [usize; 3]| self.project([0, 1, 2].map(|axis| self.ranges[axis][ends[axis]]));
        let walls = [[0, 0, 1], [0, 1, 1], [1, 1, 1], [1, 1, 0], [0, 1, 0], [0, 0, 0]].map(corner);
        let far_edge = [[0, 1, 0], [0, 1, 1]].map(corner);
        let mut layers = vec![Layer::line(PALE, 1.2, walls), Layer::line(PALE, 1.2, far_edge)];
        let edges = [
            ([0, 0, 0], [1, 0, 0], [-22.0, -17.0]),
            ([1, 0, 0], [1, 1, 0], [36.0, -9.0]),
            ([0, 0, 0], [0, 0, 1], [-34.0, 0.0]),
        ];
        for (axis, (from, to, offset)) in edges.into_iter().enumerate() {
            let [from, to] = [from, to].map(corner);
            let [low, high] = self.ranges[axis];
            let along = |t: f64| [0, 1].map(|i| from[i] + t * (to[i] - from[i]));
            let decimals = (2.5 - (high - low).log10()).clamp(0.0, 12.0) as usize;
            let value = |t: f64| number(low + t * (high - low), decimals);
            // A short edge has room for one label only.
            let labels = match high - low < 0.7 * self.sizes[axis] {
                true => vec![(0.5, format!("{} = {}", names[axis], value(0.5)))],
                false => vec![(0.12, value(0.12)), (0.88, value(0.88))],
            };
            layers.push(Layer::line(GRAY, 1.2, [from, to]));
            layers.extend((labels.len() > 1).then(|| Layer::text(names[axis], along(0.5), offset)));
            for (t, label) in labels {
                let room = 1.0 + 0.05 * (label.chars().count() as f64 - 6.0).max(0.0);
                layers.push(Layer::dots(GRAY, 2.0, [along(t)]));
                layers.push(Layer::text(label, along(t), [offset[0] * room, offset[1]]));
            }
        }
        Panel { title: title.into(), equal_scale: true, layers, ..Panel::default() }
    }
}
