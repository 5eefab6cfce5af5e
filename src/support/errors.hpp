#pragma once

#include "halftruth/error.hpp"

/// Every layer throws the errors of the public interface itself, so none needs translating on its way out.
/// Stopped, which adds a reason, is in budget.hpp.
namespace ht {

using halftruth::Diagnostic;
using halftruth::InputError;
using halftruth::MissingEngine;
using halftruth::Unsupported;
using halftruth::UsageError;

}  // namespace ht
