#pragma once

#include <cholmod.h>

#include <limits>
#include <new>
#include <string>

#include "host/factor/sparse_ldl.hpp"
#include "lgrass/error.hpp"

namespace lgrass::detail {

/// CHOLMOD's state and one factor, with its statuses turned into exceptions.
struct CholmodSession {
  cholmod_common common{};
  cholmod_factor* factor = nullptr;

  CholmodSession() {
    cholmod_start(&common);
    common.print = 0;
    common.grow2 = 0;  // No room for updates.
  }
  ~CholmodSession() {
    cholmod_free_factor(&factor, &common);
    cholmod_finish(&common);
  }
  CholmodSession(const CholmodSession&) = delete;
  CholmodSession& operator=(const CholmodSession&) = delete;

  FactorCost analyse(const UpperTriangle& matrix) {
    cholmod_sparse view = view_of(matrix);
    factor = cholmod_analyze(&view, &common);
    if (common.status == CHOLMOD_TOO_LARGE)
      return {common.lnz, std::numeric_limits<double>::infinity()};
    check();
    return {common.lnz, common.fl};
  }

  void factorise(const UpperTriangle& matrix) {
    cholmod_sparse view = view_of(matrix);
    cholmod_factorize(&view, factor, &common);
    check();
  }

  void check() const {
    if (common.status == CHOLMOD_OUT_OF_MEMORY) throw std::bad_alloc();
    if (common.status < CHOLMOD_OK)
      throw Error("CHOLMOD failed with status " + std::to_string(common.status));
  }

  /// CHOLMOD does not write to a matrix that it factors.
  static cholmod_sparse view_of(const UpperTriangle& matrix) {
    cholmod_sparse view{};
    view.nrow = view.ncol = matrix.size();
    view.nzmax = matrix.rows.size();
    view.p = const_cast<int*>(matrix.starts.data());
    view.i = const_cast<int*>(matrix.rows.data());
    view.x = const_cast<double*>(matrix.values.data());
    view.stype = view.sorted = view.packed = 1;
    view.itype = CHOLMOD_INT;
    view.xtype = CHOLMOD_REAL;
    view.dtype = CHOLMOD_DOUBLE;
    return view;
  }
};

}  // namespace lgrass::detail
