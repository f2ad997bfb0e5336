//! Which lanes matter. In a kernel that takes derivatives, a quad runs whole as long as one of its lanes is live.

use crate::exec::shader::CHUNK;
use crate::exec::shader::code::Register;
use crate::exec::shader::registers::{Chunk, Registers};

/// Whether any invocation is live.
#[inline(always)]
pub fn start(registers: &mut Registers, has_helpers: bool) -> bool {
    registers.set_uniform(Register::DEMOTED, 0);
    find_running(registers, has_helpers)
}

/// Whether any invocation is left.
#[inline(always)]
pub fn discard(registers: &mut Registers, mask: Register, has_helpers: bool) -> bool {
    registers.map(Register::LIVE, [Register::LIVE, mask], |[live, mask]| live.and_not(mask));
    if has_helpers {
        registers.map(Register::DEMOTED, [Register::DEMOTED, mask], |[demoted, mask]| demoted.or(mask));
    }
    find_running(registers, has_helpers)
}

/// A discarded lane must not keep a loop going, since `discard` may be the only way out of it.
#[inline(always)]
pub fn release_demoted(registers: &mut Registers) {
    if registers.uniform(Register::DEMOTED).is_none() {
        let inputs = [Register::RUNNING, Register::DEMOTED];
        registers.map(Register::RUNNING, inputs, |[running, demoted]| running.and_not(demoted));
    }
}

#[inline(always)]
fn find_running(registers: &mut Registers, has_helpers: bool) -> bool {
    let mut any = Chunk::ZERO;
    registers.map(
        Register::RUNNING,
        [Register::LIVE],
        #[inline(always)]
        |[live]| {
            any = any.or(live);
            let mut running = *live;
            if has_helpers {
                for lane in 0..CHUNK {
                    running.0[lane] |= live.0[lane ^ 1] | live.0[lane ^ 2] | live.0[lane ^ 3];
                }
            }
            running
        },
    );
    any.any()
}
