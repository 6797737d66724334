#pragma once

#include <cholmod.h>

#include <Eigen/SparseCore>
#include <limits>
#include <new>
#include <string>

#include "lgrass/error.hpp"

namespace lgrass::bench {

/// Whole, symmetric and compressed, with each row sorted.
using SymmetricMatrix = Eigen::SparseMatrix<double, Eigen::RowMajor>;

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

  /// Returns the operations that the factor will take.
  double analyse(const SymmetricMatrix& matrix) {
    cholmod_sparse view = view_of(matrix);
    factor = cholmod_analyze(&view, &common);
    if (common.status == CHOLMOD_TOO_LARGE) return std::numeric_limits<double>::infinity();
    check();
    return common.fl;
  }

  void factorise(const SymmetricMatrix& matrix) {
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
  static cholmod_sparse view_of(const SymmetricMatrix& matrix) {
    cholmod_sparse view{};
    view.nrow = view.ncol = static_cast<std::size_t>(matrix.rows());
    view.nzmax = static_cast<std::size_t>(matrix.nonZeros());
    view.p = const_cast<int*>(matrix.outerIndexPtr());
    view.i = const_cast<int*>(matrix.innerIndexPtr());
    view.x = const_cast<double*>(matrix.valuePtr());
    view.stype = view.sorted = view.packed = 1;
    view.itype = CHOLMOD_INT;
    view.xtype = CHOLMOD_REAL;
    view.dtype = CHOLMOD_DOUBLE;
    return view;
  }
};

}  // namespace lgrass::bench
