//! What the two traits share: a shape, the kernels that it may have, and the routes through them.

use crate::LengthMismatch;
use crate::exact::{Meridian, Operation, solve_all, solve_one};
use crate::kernel::Code;
use crate::lanes::Float;
use crate::layout::{Row, Sink, Source, common_length};

/// Without kernels, every point takes the exact solver.
pub struct Model<'a, K> {
    /// The shape.
    pub meridian: &'a Meridian,
    /// Its generated code.
    pub kernels: Option<&'a K>,
}

impl<K> Model<'_, K> {
    #[inline(always)]
    pub(crate) fn one<Op: Operation<I, O>, T: Float, const I: usize, const O: usize>(
        self,
        _: Op,
        point: Op::Input<T>,
    ) -> Op::Output<T>
    where
        K: Code<Op, T, I, O>,
    {
        Row::from_array(match self.kernels {
            Some(code) => code.one(self.meridian, point.to_array()),
            None => solve_one::<Op, T, I, O>(self.meridian, point.to_array()),
        })
    }

    #[inline]
    pub(crate) fn rows<Op: Operation<I, O>, T: Float, const I: usize, const O: usize>(
        self,
        operation: Op,
        points: &[Op::Input<T>],
        out: &mut [Op::Output<T>],
    ) -> Result<(), LengthMismatch>
    where
        K: Code<Op, T, I, O>,
    {
        match self.kernels {
            Some(code) => code.rows(self.meridian, points, out),
            None => self.exactly(operation, points, out),
        }
    }

    #[inline]
    pub(crate) fn columns<Op: Operation<I, O>, T: Float, const I: usize, const O: usize>(
        self,
        operation: Op,
        points: [&[T]; I],
        out: [&mut [T]; O],
    ) -> Result<(), LengthMismatch>
    where
        K: Code<Op, T, I, O>,
    {
        match self.kernels {
            Some(code) => code.columns(self.meridian, points, out),
            None => self.exactly(operation, points, out),
        }
    }

    pub(crate) fn exactly<Op: Operation<I, O>, T: Float, const I: usize, const O: usize>(
        self,
        _: Op,
        source: impl Source<T, I>,
        mut sink: impl Sink<T, O>,
    ) -> Result<(), LengthMismatch> {
        let length = common_length(&source, &sink)?;
        solve_all::<Op, T, I, O>(self.meridian, source, &mut sink, length);
        Ok(())
    }
}
