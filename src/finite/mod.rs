//! Finite fields as ground fields; `docs/method/finite-fields.md` walks through the method.

mod engine;
mod field;
mod rounds;
mod translation;

pub use engine::Engine;
pub use field::Finite;
