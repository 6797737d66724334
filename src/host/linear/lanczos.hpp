// The extreme eigenvalues of the preconditioned matrix, as PCG's coefficients show them from
// within.
#pragma once

#include <cmath>
#include <vector>

namespace lgrass::detail {

class Lanczos {
 public:
  struct Extremes {
    double least = HUGE_VAL;
    double most = 0;
  };

  /// An idle step, whose alpha is 0, is left out.
  void add(double alpha, double beta);
  Extremes extremes() const;

 private:
  std::vector<double> diagonal_;
  std::vector<double> beside_;
  double last_alpha_ = 1;
};

}  // namespace lgrass::detail
