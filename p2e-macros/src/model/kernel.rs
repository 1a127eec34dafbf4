//! One planned kernel, as an implementation of the facade's `Kernel` trait.

use p2e_core::compiler::{Kernel, Stage};
use proc_macro2::{TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::parse::Outside;
use crate::emit;

pub fn implementation(facade: &TokenTree, kernel: &Kernel, outside: Outside) -> TokenStream {
    let private = quote!(#facade::__private);
    let [start, second, third, finish] = &kernel.pipeline.stages;
    let float = emit::float_name(start.program.precision);
    let lanes = quote!(V: #private::Lanes<Float = #float>);

    // Spelled out, since rust-analyzer cannot index `Self::Slots<V>`.
    let slots = kernel.pipeline.slots;
    let carried = quote!([V; #slots]);

    let start_body = passing_on(start, &quote!(inputs));
    let middle = [(quote!(second), second), (quote!(third), third)]
        .into_iter()
        .filter(|(_, stage)| !stage.writes.is_empty());
    let middle = middle.map(|(name, stage)| {
        let body = passing_on(stage, &slots_read(stage));
        quote!(#[inline(always)] fn #name<#lanes>(slots: &mut #carried) { #body })
    });
    let (finish_body, mut results) = emit::body(&finish.program, &slots_read(finish));
    let in_range = results.pop();

    let (inputs, outputs, operations) =
        (start.program.inputs, results.len(), kernel.pipeline.cost().total());
    let operation = format_ident!("{}{}", kernel.name[..1].to_uppercase(), kernel.name[1..]);
    let outside = match outside {
        Outside::Exact => quote!(Exact),
        Outside::Nan => quote!(Nan),
    };
    quote! {
        impl #private::Kernel<#private::operation::#operation, #float, #inputs, #outputs> for Kernels {
            const OUTSIDE: #private::Outside = #private::Outside::#outside;
            const OPERATIONS: usize = #operations;
            type Slots<V: ::core::marker::Copy> = #carried;

            #[inline(always)]
            fn slots<V: ::core::marker::Copy>(filler: V) -> #carried {
                [filler; #slots]
            }

            #[inline(always)]
            fn start<#lanes>(inputs: [V; #inputs], slots: &mut #carried) {
                #start_body
            }

            #(#middle)*

            #[inline(always)]
            fn finish<#lanes>(slots: &#carried) -> ([V; #outputs], V::Mask) {
                #finish_body
                ([#(#results),*], #in_range)
            }
        }
    }
}

fn slots_read(stage: &Stage) -> TokenStream {
    let reads = &stage.reads;
    quote!([#(slots[#reads]),*])
}

/// The statements of a stage that leaves its outputs in slots.
fn passing_on(stage: &Stage, inputs: &TokenStream) -> TokenStream {
    let ((statements, outputs), writes) = (emit::body(&stage.program, inputs), &stage.writes);
    quote!(#statements #(slots[#writes] = #outputs;)*)
}
