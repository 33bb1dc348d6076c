#pragma once

#include <vector>

#include "fit/fit_curve.h"
#include "project/operation.h"

// What `fit` needs to offer the thesis's methods beside its own search.
namespace spile {

// Adds --method, --parameters and --seed.
[[nodiscard]] std::vector<Parameter> with_method_parameters(std::vector<Parameter> parameters);

// The fit by a --method other than auto. Throws `InputError` for options that those methods cannot honour.
[[nodiscard]] Outcome fit_by_classic_method(Target target, const FitOptions& options, const Call& call);

}  // namespace spile
