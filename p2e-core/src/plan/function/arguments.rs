use crate::Form;
use crate::graph::{Expr, Graph};

/// The arguments of a function, but for a variable e².
pub(super) struct Arguments<'g> {
    pub sin: Expr<'g>,
    /// Only the Fourier form has it.
    pub cos: Option<Expr<'g>>,
    pub varrho: Expr<'g>,
    pub count: usize,
}

impl<'g> Arguments<'g> {
    pub fn new(graph: &'g Graph, form: Form) -> Self {
        let sine = |position| graph.input(position).within(-1.0, 1.0);
        let cos = (form == Form::Fourier).then(|| sine(1));
        let count = 2 + usize::from(cos.is_some());
        Self { sin: sine(0), cos, varrho: graph.input(count - 1), count }
    }
}
