//! The factors of a real polynomial are real or come in conjugate pairs. This makes them exactly so.

use super::super::fit::SharedFactor;
use crate::arith::float::Software;
use crate::context::Context;
use crate::context::error::Result;

/// With `multiplies`, a pair becomes one real factor. A factor stays as it is if the logarithm of its
/// relative distance from every conjugate is above `most_angle_log`. The factors may change by constants.
pub fn symmetrised(
    mut open: Vec<SharedFactor<Software>>,
    multiplies: bool,
    most_angle_log: f64,
    ctx: &Context,
) -> Result<Vec<SharedFactor<Software>>> {
    let mut done = Vec::new();
    while !open.is_empty() {
        let SharedFactor { poly, powers } = open.remove(0);
        let conjugate = poly.conjugate();
        let own_angle_log =
            if poly.is_real() { f64::NEG_INFINITY } else { conjugate.angle_log(&poly) };
        let mut nearest = (own_angle_log, None);
        for (index, other) in open.iter().enumerate().filter(|other| other.1.powers == powers) {
            ctx.tick(400 * poly.len())?;
            if own_angle_log.is_finite() && conjugate.angle_log(&other.poly) < nearest.0 {
                nearest = (conjugate.angle_log(&other.poly), Some(index));
            }
        }
        let polys = match nearest {
            (angle_log, _) if angle_log > most_angle_log => vec![poly],
            (_, None) => vec![poly.made_real()],
            (_, Some(partner)) => {
                open.remove(partner);
                if multiplies {
                    vec![poly.times(&conjugate, ctx)?.made_real()]
                } else {
                    vec![poly, conjugate]
                }
            }
        };
        done.extend(polys.into_iter().map(|poly| SharedFactor { poly, powers: powers.clone() }));
    }
    Ok(done)
}
