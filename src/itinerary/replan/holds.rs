//! What a node must keep exactly: its place on a parking orbit, or its height at a low pass.
//!
//! Such a node belongs to its body alone, so the conditions on its local state are the same in both models.

use crate::connection::Side;
use crate::itinerary::corrector::Node;
use crate::model::Body;
use crate::orbit::Parking;

/// A low pass is held this share above its least distance, since the other bodies bend it a little.
const CLEARANCE: f64 = 1e-4;

#[derive(Clone, Copy)]
pub(super) enum Hold {
    /// At a departure the state before the burn is on the parking orbit, and at an arrival the one after it.
    Parked(Parking, Side),
    /// The state after the burn is on the parking orbit but for its radius, which it has from a stay on another of that size.
    Turned(Parking),
    /// One burn leads from the first parking orbit right onto the second, which has the same radius.
    Between([Parking; 2]),
    /// The pass stays at least this far from the body's center.
    Above(Body, f64),
}

impl Hold {
    pub fn body(&self) -> Body {
        match self {
            Self::Parked(parking, _) | Self::Turned(parking) | Self::Between([parking, _]) => parking.body,
            Self::Above(body, _) => *body,
        }
    }

    /// Whether its value may also be above zero.
    pub fn is_floor(&self) -> bool {
        matches!(self, Self::Above(..))
    }

    /// Shares of the local scales, which should be zero. Of a parking orbit, the first is that of its radius.
    pub fn values(&self, node: &Node) -> Vec<f64> {
        match *self {
            Self::Parked(parking, side) => {
                let state = if side == Side::Departure { node.state_before() } else { node.state };
                let own = parking.body.sees(&state);
                let pole = own.angular_momentum().normalize();
                let mut values = vec![
                    own.position.norm() / parking.radius - 1.0,
                    own.climb() / (parking.radius * parking.speed()),
                ];
                if !parking.is_entry {
                    values.push(own.velocity.norm() / parking.speed() - 1.0);
                }
                match parking.inclination {
                    Some(_) if parking.is_flat() => values.extend([pole.x, pole.y]),
                    Some(inclination) => values.push(pole.xy().norm().atan2(pole.z) - inclination),
                    None => {}
                }
                values
            }
            Self::Turned(parking) => Self::Parked(parking, Side::Arrival).values(node).split_off(1),
            Self::Between([before, after]) => {
                [Self::Parked(before, Side::Departure).values(node), Self::Turned(after).values(node)]
                    .concat()
            }
            Self::Above(body, least) => {
                let [before, after] = [node.state_before(), node.state].map(|state| body.sees(&state));
                let lowest = if after.climb() < 0.0 {
                    body.periapsis(&after)
                } else if before.climb() > 0.0 {
                    body.periapsis(&before)
                } else {
                    after.position.norm()
                };
                vec![lowest / least - 1.0 - CLEARANCE]
            }
        }
    }
}
