//! The deformed ellipsoid that bounds a slice's shadow in s₁, s₂ and s₄: where the two roots for s₃ meet.

use super::CenterFlow;
use crate::series::Coordinates;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

const CIRCLES: usize = 13;
const AROUND: usize = 48;

impl CenterFlow {
    /// Closed curves of constant tilt, from the lowest s₄ to the highest, all with the same number of points.
    pub fn boundary(&self) -> Vec<Vec<Coordinates>> {
        let circle = |index: usize| {
            let tilt = PI * (index as f64 / (CIRCLES - 1) as f64 - 0.5);
            let rays: Vec<Coordinates> = (0..=AROUND)
                .map(|i| self.slice.direction(tilt, TAU * i as f64 / AROUND as f64, FRAC_PI_2))
                .collect();
            self.outermost(&rays)
        };
        (0..CIRCLES).filter_map(circle).collect()
    }

    /// Leans each ray toward s₃ until its point of the slice is farthest out in the other three, by two
    /// parabolas through three leans each.
    fn outermost(&self, rays: &[Coordinates]) -> Option<Vec<Coordinates>> {
        let along_s3 = Coordinates::z() * self.slice.linear.vertical_radius;
        let points = |leans: &[f64], extra: f64| {
            let leaning: Vec<Coordinates> =
                rays.iter().zip(leans).map(|(ray, lean)| ray + along_s3 * (lean + extra)).collect();
            self.on_slice(&leaning).into_iter().collect::<Option<Vec<Coordinates>>>()
        };
        let mut leans = vec![0.0; rays.len()];
        for width in [0.1, 0.01] {
            let [below, at, above] = [points(&leans, -width)?, points(&leans, 0.0)?, points(&leans, width)?];
            for (i, lean) in leans.iter_mut().enumerate() {
                let [a, b, c] = [&below, &at, &above].map(|points| points[i].dot(&rays[i]));
                *lean += 0.5 * width * (a - c) / (a - 2.0 * b + c);
            }
        }
        points(&leans, 0.0)
    }
}
