// cholmod.py compiles this, since the layout of CHOLMOD's settings differs between versions.
#include <cholmod.h>

extern "C" void choose(cholmod_common* common, bool is_dissected, bool is_simplicial) {
  common->nmethods = 1;
  common->method[0].ordering = is_dissected ? CHOLMOD_METIS : CHOLMOD_AMD;
  common->supernodal = is_simplicial ? CHOLMOD_SIMPLICIAL : CHOLMOD_SUPERNODAL;
}
