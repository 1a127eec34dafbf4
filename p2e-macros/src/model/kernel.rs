//! One planned kernel, as an implementation of the facade's `Code` trait.

use p2e_core::compiler::{Kernel, Program, Stage};
use proc_macro2::{TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::parse::Outside;
use crate::{emit, profile};

pub fn implementation(facade: &TokenTree, kernel: &Kernel, outside: Outside) -> TokenStream {
    let (private, program) = (quote!(#facade::__private), &kernel.program);
    let float = emit::float_name(program.precision);
    let (inputs, outputs, operations) =
        (program.inputs, program.outputs.len() - 1, program.cost().total());
    let operation = format_ident!("{}{}", kernel.name[..1].to_uppercase(), kernel.name[1..]);
    let operation = quote!(#private::operation::#operation);
    let outside = match outside {
        Outside::Exact => quote!(Exact),
        Outside::Nan => quote!(Nan),
    };
    let (stages, paired) =
        (stages(&private, program), with_mask(&program.paired(), &quote!(inputs)));

    let (is_optimised, entry_point) = (profile::is_optimised(), profile::entry_point());
    let meridian = quote!(meridian: &#private::Meridian);
    let rows = quote!(<#operation as #private::Operation<#inputs, #outputs>>);
    let result = quote!(::core::result::Result<(), #facade::LengthMismatch>);
    let route = |name, arguments| quote!(#private::routes::#name::<Self, #operation, #float, #inputs, #outputs>(self, meridian, #arguments));
    let (one, many) = (route(quote!(one), quote!(point)), route(quote!(many), quote!(points, out)));
    let columns = quote!((&self, #meridian, points: [&[#float]; #inputs], out: [&mut [#float]; #outputs]) -> #result);
    let in_degrees = match kernel.name {
        "geodetic" => Some(quote!(points, #private::Degrees(out))),
        "ecef" => Some(quote!(#private::Degrees(points), out)),
        _ => None,
    };
    let in_degrees = in_degrees.map(|arguments| route(quote!(many), arguments));
    let in_degrees =
        in_degrees.map(|call| quote!(#entry_point fn columns_in_degrees #columns { #call }));
    quote! {
        impl #private::Code<#operation, #float, #inputs, #outputs> for Kernels {
            const OUTSIDE: #private::Outside = #private::Outside::#outside;
            const IS_OPTIMISED: bool = #is_optimised;
            const OPERATIONS: usize = #operations;

            #stages

            #[inline(always)]
            fn paired<V: #private::Pair<Float = #float>>(&self, inputs: [V; #inputs]) -> ([V; #outputs], V::Mask) {
                #paired
            }

            #entry_point
            fn one(&self, #meridian, point: [#float; #inputs]) -> [#float; #outputs] {
                #one
            }

            #entry_point
            fn rows(&self, #meridian, points: &[#rows::Input<#float>], out: &mut [#rows::Output<#float>]) -> #result {
                #many
            }

            #entry_point
            fn columns #columns {
                #many
            }

            #in_degrees
        }
    }
}

fn stages(private: &TokenStream, program: &Program) -> TokenStream {
    let (pipeline, float) = (program.staged(), emit::float_name(program.precision));
    let (last, earlier) = pipeline.stages.split_last().expect("a program has a stage");
    let (count, slots, inputs, outputs) =
        (pipeline.stages.len(), pipeline.slots, program.inputs, program.outputs.len() - 1);
    let lanes = quote!(V: #private::Lanes<Float = #float>);
    // Spelled out, since rust-analyzer cannot index `Self::Slots<V>`.
    let carried = quote!([V; #slots]);

    let (first, later) = pipeline.stages.split_at(usize::from(count > 1));
    let kept = (0..inputs).filter(|slot| later.iter().any(|stage| stage.reads.contains(slot)));
    let first = first.iter().map(|stage| passing_on(stage, &quote!(inputs)));
    let middle = [quote!(second), quote!(third)].into_iter().zip(earlier.iter().skip(1));
    let middle = middle.filter(|(_, stage)| !stage.writes.is_empty()).map(|(name, stage)| {
        let body = passing_on(stage, &quote!(slots));
        quote!(#[inline(always)] fn #name<#lanes>(&self, slots: &mut #carried) { #body })
    });
    let last = with_mask(&last.program, &read_by(last, &quote!(slots)));
    quote! {
        const STAGES: usize = #count;
        type Slots<V: ::core::marker::Copy> = #carried;

        #[inline(always)]
        fn slots<V: ::core::marker::Copy>(filler: V) -> #carried {
            [filler; #slots]
        }

        #[inline(always)]
        fn start<#lanes>(&self, inputs: [V; #inputs], slots: &mut #carried) {
            #(slots[#kept] = inputs[#kept];)*
            #(#first)*
        }

        #(#middle)*

        #[inline(always)]
        fn last<#lanes>(&self, slots: &#carried) -> ([V; #outputs], V::Mask) {
            #last
        }
    }
}

/// The body of a function that returns results, and the mask of the points that are in range.
fn with_mask(program: &Program, inputs: &TokenStream) -> TokenStream {
    let (statements, mut results) = emit::body(program, inputs);
    let in_range = results.pop();
    quote!(#statements ([#(#results),*], #in_range))
}

fn read_by(stage: &Stage, array: &TokenStream) -> TokenStream {
    let reads = &stage.reads;
    quote!([#(#array[#reads]),*])
}

/// The statements of a stage that leaves its outputs in slots.
fn passing_on(stage: &Stage, array: &TokenStream) -> TokenStream {
    let ((statements, outputs), writes) =
        (emit::body(&stage.program, &read_by(stage, array)), &stage.writes);
    quote!(#statements #(slots[#writes] = #outputs;)*)
}
