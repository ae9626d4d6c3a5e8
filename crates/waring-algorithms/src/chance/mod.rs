//! The chance of a wrong answer.
//!
//! A [`Budget`] is the chance that a step may take. A step that rests on random trials spends its
//! budget on a [`Doubt`], which asks for trials until the chance that all were misled is within
//! it. [`miss`] bounds that chance for one trial, from the [`degrees`] of what must not vanish.
//! [`Draws`] bounds it for the points of a pool of exact Hessians. Whatever a step
//! accepts is charged to an [`Account`], whose total is the bound that a command reports.

mod account;
mod budget;
pub(crate) mod degrees;
mod doubt;
mod pool;

pub(crate) use account::Account;
pub(crate) use budget::{Attempts, Budget, Shares};
pub(crate) use doubt::{Doubt, PATIENCE, miss, miss_in_field};
pub(crate) use pool::{Claim, Draws};
