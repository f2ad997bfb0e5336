//! What only the inside of the engine can show. The conformance cases check what shaders compute.

use super::code::{Code, Instruction, Register};
use super::lane_ops::LaneOp;
use super::{Fault, Kernel, Machine, NoHost, Resources, Slot};
use crate::gl::enums::*;
use crate::gl::testing::{context, separable};
use crate::glsl::Stage;

fn fragment_kernel(declarations: &str, main: &str) -> Kernel {
    let (mut gl, source) = (context(), format!("in float x; out float y; {declarations} void main() {{ {main} }}"));
    let program = separable(&mut gl, GL_FRAGMENT_SHADER, &source);
    Kernel::new(&gl.executable(program).unwrap().program.stages[0])
}

/// `y` for each `x`, or `None` where it is discarded. A lane whose `x` is negative starts as a helper.
fn shade(main: &str, inputs: &[f32]) -> Result<Vec<Option<f32>>, Fault> {
    let kernel = fragment_kernel("", main);
    let mut machine = Machine::new(&kernel, Resources::default(), inputs.len())?;
    machine.settings.budget = 10_000;
    machine.begin(inputs.len());
    machine.live_mut().iter_mut().zip(inputs).filter(|(_, x)| **x < 0.0).for_each(|(lane, _)| *lane = 0);
    machine.lanes_mut(kernel.inputs()[0].slot)[..inputs.len()].copy_from_slice(bytemuck::cast_slice(inputs));
    machine.run(&mut NoHost)?;
    let lanes = machine.floats(kernel.outputs()[0].slot).iter().zip(machine.live());
    Ok(lanes.take(inputs.len()).map(|(&y, &live)| (live != 0).then_some(y)).collect())
}

#[test]
fn helpers_and_discarded_lanes_feed_derivatives() {
    let main = "if (x == 2.0) discard; float z = 0.0; if (x < 3.0) z = x * x; y = dFdx(z) + 10.0 * dFdy(z);";
    assert_eq!(shade(main, &[1.0, 2.0, -3.0, -4.0]), Ok(vec![Some(83.0), None, None, None]));
    let main = "y = dFdx(float(gl_HelperInvocation)) * x;";
    assert_eq!(shade(main, &[5.0, -1.0, 1.0, 1.0]), Ok(vec![Some(5.0), None, Some(0.0), Some(0.0)]));
}

#[test]
fn discard_leaves_a_loop() {
    for tail in ["y = 1.0;", "y = 1.0 + dFdx(0.0 * x);"] {
        let main = format!("while (x > 1.0) {{ if (x < 3.0) discard; }} {tail}");
        assert_eq!(shade(&main, &[1.0, 2.0, 1.0, 1.0]), Ok(vec![Some(1.0), None, Some(1.0), Some(1.0)]));
    }
}

#[test]
fn only_a_live_lane_can_spend_the_budget() {
    let main = "y = x; while (y != 0.0) y -= 1.0;";
    assert_eq!(shade(main, &[3.0, -1.0]), Ok(vec![Some(0.0), None]));
    let fault = shade(main, &[3.0, 0.5]).unwrap_err();
    assert_eq!(fault, Fault::Budget(Stage::Fragment, 10_000));
    assert!(fault.to_string().contains("GLASSBOX_SHADER_BUDGET"));
}

#[test]
fn uniform_work_and_copies_leave_the_body() {
    let kernel = fragment_kernel("uniform vec3 u;", "float t = x; t *= length(u); t += sin(u.x); y = t;");
    let body = &kernel.code.instructions[kernel.code.entry..];
    let is_minimal = matches!(
        body,
        [
            Instruction::Lane { op: LaneOp::ProductPlus, .. },
            Instruction::Assign { is_last_use: true, .. },
            Instruction::Return
        ]
    );
    assert!(is_minimal, "{body:?}");
}

#[test]
fn every_instruction_set_gives_the_same_bits() {
    const LANES: usize = 1024;
    let [a, b, c, output] = [0, 1, 2, 3].map(|at| Register(Register::RESERVED + at));
    let specials = [0.0, -0.0, 1.0, -1.0, 0.5, 2.5, 1e-40, 3e9, -3e9, f32::INFINITY, f32::NEG_INFINITY, f32::NAN];
    let word = |input: usize, lane: usize| match (lane.wrapping_mul(2_654_435_761 + 2 * input) >> 7) as u32 {
        bits if bits % 3 == 0 => specials[bits as usize / 3 % specials.len()].to_bits(),
        bits if bits % 3 == 1 => ((bits % 40_000) as f32 / 997.0 - 20.0).to_bits(),
        bits => bits,
    };
    let mut kernel = fragment_kernel("", "");
    for &op in LaneOp::ALL {
        let instructions =
            vec![Instruction::Return, Instruction::Lane { op, output, inputs: [a, b, c] }, Instruction::Return];
        kernel.code = Code { instructions, entry: 1, full_registers: output.index() + 1, ..Code::default() };
        let [portable, chosen] = [true, false].map(|portable| {
            let mut machine = Machine::new(&kernel, Resources::default(), LANES).unwrap();
            machine.settings.portable = portable;
            machine.begin(LANES);
            for (input, register) in [a, b, c].into_iter().enumerate() {
                machine.lanes_mut(Slot(register)).iter_mut().enumerate().for_each(|(lane, it)| *it = word(input, lane));
            }
            machine.run(&mut NoHost).unwrap();
            // Which NaN comes of two is up to the compiler.
            machine.floats(Slot(output)).iter().map(|it| (!it.is_nan()).then_some(it.to_bits())).collect::<Vec<_>>()
        });
        assert_eq!(portable, chosen, "{op:?}");
    }
}
