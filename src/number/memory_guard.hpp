#pragma once

namespace ht {

/// Keeps GMP and MPFR from aborting the process when memory runs out.
///
/// They can neither report a failed allocation nor be unwound. So memory is set aside, enough for any one operation on
/// numbers of Rational::kMaxBits. When an allocation fails, that reserve is freed, the operation ends normally, and
/// the next large Rational throws std::bad_alloc. If even that fails, `lastResort` is called, which must not return.
///
/// GMP's allocator belongs to the whole process, so this is for a program's main(), before it starts any thread.
void guardGmpMemory(void (*lastResort)());

/// The same for a library in another's process. It acts once, and only if GMP still has its own allocator, which takes
/// its blocks from malloc as the guard does and would abort where the guard does not.
void guardGmpMemoryAsGuest();

/// Throws std::bad_alloc while the reserve is spent and cannot be had again. Does nothing without guardGmpMemory().
void throwIfGmpRanOut();

}  // namespace ht
