#include "host/multilevel/stored_hierarchy.hpp"

template class lgrass::detail::StoredHierarchy<float>;
