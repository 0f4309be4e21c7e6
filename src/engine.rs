//! What the C and the Rust context share: scratch memory, settings, progress and the last report.
//!
//! An operation calls [`Engine::begin`] and returns its result as views of scratch memory. The
//! caller's outputs are written only afterwards, so errors leave them untouched and they may
//! overlap the inputs. Only a batch writes its outputs as it goes.

use crate::error::{Error, Result};
use crate::linalg::isa::Cpu;
use crate::linalg::scratch::{Block, Room, Scratch, ScratchSize};
use crate::progress::{Progress, Pulse};
use crate::settings::{Report, Settings};
use core::mem::MaybeUninit;

pub enum Memory {
    /// The caller's, for as long as the context lives.
    Fixed(&'static mut [MaybeUninit<Block>]),
    /// The spare capacity of an empty vector, which grows on demand. It is aligned by hand, because
    /// an aligned allocation takes a tenth of a small problem's time.
    #[cfg(feature = "std")]
    Heap(std::vec::Vec<u8>),
}

impl Memory {
    /// Memory that grows on demand, where there is an allocator.
    pub fn growing() -> Self {
        #[cfg(feature = "std")]
        return Self::Heap(std::vec::Vec::new());
        #[cfg(not(feature = "std"))]
        return Self::Fixed(&mut []);
    }

    /// The most that can be lent.
    fn limit(&self) -> ScratchSize {
        match self {
            Self::Fixed(memory) => (size_of_val(*memory) / size_of::<f64>()) as ScratchSize,
            #[cfg(feature = "std")]
            Self::Heap(_) => ScratchSize::MAX,
        }
    }

    /// Lends exactly `bytes`, even if there is more. A size formula that is too small then fails in
    /// every test, and not only in contexts of the advertised size.
    #[inline]
    pub fn reserve(&mut self, bytes: usize) -> Result<&mut [MaybeUninit<Block>]> {
        let blocks = bytes.div_ceil(size_of::<Block>());
        match self {
            Self::Fixed(memory) => memory.get_mut(..blocks).ok_or(Error::ScratchTooSmall),
            #[cfg(feature = "std")]
            Self::Heap(vector) => {
                let needed = blocks.saturating_add(1).saturating_mul(size_of::<Block>());
                if vector.capacity() < needed {
                    let mut larger = std::vec::Vec::new();
                    larger.try_reserve_exact(needed).map_err(|_| Error::OutOfMemory)?;
                    *vector = larger;
                }
                let spare = vector.spare_capacity_mut().as_mut_ptr();
                // SAFETY: the spare capacity is one block more than is lent, which covers the
                // alignment, and any bytes are a valid `MaybeUninit`.
                Ok(unsafe {
                    let first = spare.add(spare.addr().wrapping_neg() % align_of::<Block>());
                    core::slice::from_raw_parts_mut(first.cast(), blocks)
                })
            }
        }
    }
}

pub fn bytes_of(scratch_size: ScratchSize) -> Result<usize> {
    let bytes = scratch_size.checked_mul(8).and_then(|bytes| isize::try_from(bytes).ok());
    bytes.map(isize::unsigned_abs).ok_or(Error::SizeOverflow)
}

pub struct Engine {
    pub memory: Memory,
    pub settings: Settings,
    pub report: Report,
    pub progress: Progress,
}

impl Engine {
    pub fn new(memory: Memory) -> Self {
        Self {
            memory,
            settings: Settings::DEFAULT,
            report: Report::default(),
            progress: Progress::new(None),
        }
    }

    #[inline]
    pub fn begin(&mut self, scratch_size: ScratchSize) -> Result<(Call<'_>, Scratch<'_>)> {
        self.begin_in(Room::Ample, scratch_size)
    }

    /// For a call with stages that it skips if the caller's memory does not hold them.
    #[inline]
    pub fn begin_elastic(
        &mut self,
        scratch_size: impl Fn(Room) -> ScratchSize,
    ) -> Result<(Call<'_>, Scratch<'_>)> {
        self.begin_with_spare(0, scratch_size)
    }

    /// Like `begin_elastic`, with up to `spare` more than `ilsq_context_size` asks for, if the memory has it.
    #[inline]
    pub fn begin_with_spare(
        &mut self,
        spare: ScratchSize,
        scratch_size: impl Fn(Room) -> ScratchSize,
    ) -> Result<(Call<'_>, Scratch<'_>)> {
        let (ample, available) = (scratch_size(Room::Ample), self.memory.limit());
        if ample <= available {
            return self.begin_in(Room::Ample, ample + spare.min(available - ample));
        }
        self.begin_in(Room::Least, scratch_size(Room::Least).max(available))
    }

    #[inline]
    fn begin_in(&mut self, room: Room, size: ScratchSize) -> Result<(Call<'_>, Scratch<'_>)> {
        self.report = Report::default();
        let (settings, pulse) = (self.settings, self.progress.begin());
        let scratch = Scratch::new(self.memory.reserve(bytes_of(size)?)?, pulse);
        let cpu = if settings.portable { Cpu::Portable } else { Cpu::detect() };
        Ok((Call { cpu, room, settings, pulse, report: &mut self.report }, scratch))
    }
}

/// One call in progress. Its settings are a copy, which the call may change.
pub struct Call<'e> {
    pub cpu: Cpu,
    pub room: Room,
    pub settings: Settings,
    pub pulse: Pulse<'e>,
    pub report: &'e mut Report,
}

impl Call<'_> {
    pub fn reborrow(&mut self) -> Call<'_> {
        Call { report: self.report, ..*self }
    }

    /// The same call, for a part of it that may use no more than `nodes` further nodes.
    pub fn with_allowance(&mut self, nodes: u64) -> Call<'_> {
        let node_limit = self.settings.node_limit.min(self.report.nodes.saturating_add(nodes));
        Call { settings: Settings { node_limit, ..self.settings }, report: self.report, ..*self }
    }

    /// Counts other work as this many nodes, but not beyond the limit.
    pub fn charge(&mut self, nodes: u64) {
        self.report.nodes += nodes.min(self.nodes_left());
    }

    /// Zero once the call is stopped, so that whatever respects the node limit ends then too.
    pub fn nodes_left(&self) -> u64 {
        if self.pulse.is_stopped() {
            0
        } else {
            self.settings.node_limit.saturating_sub(self.report.nodes)
        }
    }
}
