#include "host/factor/cholmod_session.hpp"

namespace lgrass::detail {

std::optional<SparseLdl> factor_within(const UpperTriangle& matrix, const FactorCost& limit,
                                       FactorCost& predicted) {
  CholmodSession session;
  // The supernodal method would round as the installed BLAS does, and gains little on a thin core.
  session.common.supernodal = CHOLMOD_SIMPLICIAL;
  session.common.nmethods = 1;
  session.common.method[0].ordering = CHOLMOD_AMD;
  predicted = session.analyse(matrix);
  if (!predicted.is_within(limit)) return std::nullopt;
  session.factorise(matrix);

  const cholmod_factor& factor = *session.factor;
  const auto* starts = static_cast<const int*>(factor.p);
  const auto* counts = static_cast<const int*>(factor.nz);
  const auto* rows = static_cast<const int*>(factor.i);
  const auto* values = static_cast<const double*>(factor.x);
  SparseLdl ldl;
  ldl.reserve(static_cast<std::size_t>(predicted.nonzeros));
  ldl.order.assign(static_cast<const int*>(factor.Perm),
                   static_cast<const int*>(factor.Perm) + factor.n);
  for (std::size_t column = 0; column < factor.minor; ++column) {
    const int pivot = starts[column];  // D stands where L's unit diagonal would.
    ldl.add_column(values[pivot], rows + pivot + 1, values + pivot + 1,
                   static_cast<std::size_t>(counts[column] - 1));
  }
  ldl.inverse_pivots.resize(factor.n);
  return ldl;
}

}  // namespace lgrass::detail
