//! The kernels of the run-time shapes, for `p2e` itself.

use p2e_core::compiler::{AnyShape, Measure, Precision, Space};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::kernel;
use super::parse::Outside;
use crate::emit;

pub fn expand(space: Space) -> TokenStream {
    let plan = AnyShape::plan(space).expect("the request is fixed, and the tests plan it");
    let facade = format_ident!("crate").into();
    let kernels =
        plan.kernels.iter().map(|kernel| kernel::implementation(&facade, kernel, Outside::Exact));
    let (parameters, table) = (plan.table.outputs.len(), emit::table(&plan.table));
    let fields = Measure::ALL.map(|measure| match measure {
        Measure::E2 => quote!(e2),
        Measure::A => quote!(a),
        Measure::Bulge => quote!(bulge),
        Measure::Shrink => quote!(shrink),
        Measure::Grow => quote!(grow),
    });
    let highest_e2 = emit::float(AnyShape::HIGHEST_E2, Precision::Double);
    quote! {
        use crate::__private::Mask as _;

        #[derive(Clone, Copy)]
        pub struct Kernels([f64; #parameters]);

        impl super::Table for Kernels {
            const HIGHEST_E2: f64 = #highest_e2;

            #[inline(always)]
            fn fold<V: crate::lanes::Lanes<Float = f64>>(lanes: V, measures: crate::exact::Measures) -> Self {
                let shared = [#(lanes.splat(measures.#fields)),*];
                #table
            }
        }

        #(#kernels)*
    }
}
