//! The kernels of the run-time shapes, for `p2e` itself.

use p2e_core::compiler::{AnyShape, Precision, Space};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::kernel;
use super::parse::Outside;
use crate::emit;

pub fn expand(space: Space) -> TokenStream {
    let plan = match AnyShape::plan(space) {
        Ok(plan) => plan,
        Err(error) => {
            return syn::Error::new(proc_macro2::Span::call_site(), error).into_compile_error();
        }
    };
    let facade = format_ident!("crate").into();
    let kernels =
        plan.kernels.iter().map(|kernel| kernel::implementation(&facade, kernel, Outside::Exact));
    let (parameters, inputs, table) =
        (plan.table.outputs.len(), plan.table.inputs, emit::table(&plan.table));
    let highest_e2 = emit::float(AnyShape::HIGHEST_E2, Precision::Double);
    quote! {
        use crate::__private::Mask as _;

        #[derive(Clone, Copy)]
        pub struct Kernels([f64; #parameters]);

        impl super::Table for Kernels {
            const HIGHEST_E2: f64 = #highest_e2;

            #[inline(always)]
            fn fold<V: crate::__private::Lanes<Float = f64>>(shared: [V; #inputs]) -> Self {
                #table
            }
        }

        #(#kernels)*
    }
}
