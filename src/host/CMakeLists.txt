# The core: C++17 and OpenMP only.
add_library(lgrass STATIC
  sparsify.cpp
  spectral/rules.cpp
  contest/pipeline.cpp
  contest/steps.cpp
  contest/algorithms/algorithms.cpp
  contest/algorithms/basic.cpp
  contest/algorithms/fast.cpp
  contest/algorithms/parallel.cpp
  graph/assemble.cpp
  graph/directions.cpp
  graph/entries.cpp
  graph/generate.cpp
  graph/graph.cpp
  graph/graph_data.cpp
  graph/matrix_arrays.cpp
  words/number_text.cpp
  graph/signs.cpp
  graph/summary.cpp
  graph/tidy.cpp
  contest/rank/lazy_ranking.cpp
  contest/rank/overflow.cpp
  contest/recover/bitmap.cpp
  contest/recover/cover_index.cpp
  contest/recover/crossing_marks.cpp
  contest/recover/nested_loop_marker.cpp
  contest/recover/non_crossing.cpp
  contest/recover/paper_marker.cpp
  contest/recover/query_marker.cpp
  contest/recover/recover.cpp
  contest/recover/window_scan.cpp
  runtime/arena.cpp
  runtime/memory_limit.cpp
  runtime/pages.cpp
  runtime/team.cpp
  contest/search/breadth_first.cpp
  contest/search/roots.cpp
  sort/byte_radix_sort.cpp
  contest/tree/boruvka.cpp
  contest/tree/effectiveness.cpp
  contest/tree/effectiveness_order.cpp
  contest/tree/euler_tour.cpp
  contest/tree/lca_index.cpp
  contest/tree/offline_lca.cpp
  contest/tree/rooted_forest.cpp)
add_library(lgrass::lgrass ALIAS lgrass)
lgrass_configure(lgrass)
set_target_properties(lgrass PROPERTIES LINKER_LANGUAGE CXX)
target_compile_features(lgrass PUBLIC cxx_std_17)
target_include_directories(lgrass PUBLIC
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
  "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_link_libraries(lgrass PRIVATE OpenMP::OpenMP_CXX)

# Files, on POSIX alone.
target_sources(lgrass PRIVATE
  io/bytes/byte_source.cpp
  io/table/column_names.cpp
  io/table/decimal_mark.cpp
  io/formats/detect.cpp
  io/formats/dimacs.cpp
  io/formats/edge_list.cpp
  io/text/encoding.cpp
  io/table/fields.cpp
  io/text/foreign_formats.cpp
  io/entries/label_table.cpp
  io/entries/labels.cpp
  io/formats/matrix_header.cpp
  io/formats/matrix_market.cpp
  io/formats/metis.cpp
  io/spice/netlist.cpp
  io/formats/netlist_graph.cpp
  io/bytes/output_file.cpp
  io/read.cpp
  io/table/table_layout.cpp
  io/table/table_lookalikes.cpp
  io/table/table_sample.cpp
  io/table/table_top.cpp
  io/text/text_input.cpp
  io/text/values.cpp
  io/vectors/vector_table.cpp
  io/vectors/vectors.cpp
  io/write.cpp
  io/formats/write_list.cpp
  io/formats/write_numbered.cpp)

if(LGRASS_CORE_ONLY)
  target_sources(lgrass PRIVATE contest/algorithms/baseline_absent.cpp io/bytes/containers_absent.cpp
    spectral/refine_absent.cpp)
  return()
endif()

# What stands on other libraries.
target_sources(lgrass PRIVATE
  contest/algorithms/baseline.cpp
  io/bytes/containers.cpp
  linear/elimination.cpp
  linear/factor.cpp
  linear/laplacian.cpp
  spectral/quality.cpp
  spectral/refine.cpp
  circuit/nodal_system.cpp
  circuit/operating_point.cpp
  quality.cpp
  solve.cpp
  solve/prepared_system.cpp
  spectral/spectrum.cpp
  solve/strategy.cpp
  solve/system.cpp)
if(LGRASS_CHOLMOD)
  target_sources(lgrass PRIVATE linear/sparse_ldl_cholmod.cpp)
  target_link_libraries(lgrass PRIVATE lgrass::cholmod)
else()
  target_sources(lgrass PRIVATE linear/sparse_ldl_eigen.cpp)
endif()
target_compile_definitions(lgrass PRIVATE LGRASS_WITH_FAST_FLOAT EIGEN_DONT_PARALLELIZE)
target_include_directories(lgrass SYSTEM PRIVATE "${LGRASS_FAST_FLOAT_DIR}")
target_link_libraries(lgrass PRIVATE
  "$<BUILD_INTERFACE:Eigen3::Eigen>" LibArchive::LibArchive ZLIB::ZLIB)
