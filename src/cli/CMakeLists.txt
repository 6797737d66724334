add_executable(lgrass-contest contest.cpp)
lgrass_configure(lgrass-contest)
target_link_libraries(lgrass-contest PRIVATE lgrass)
if(LGRASS_CORE_ONLY)
  return()
endif()

# What lgrass and lgrass-bench share.
add_library(lgrass-cli STATIC command.cpp flags.cpp)
lgrass_configure(lgrass-cli)
target_include_directories(lgrass-cli SYSTEM PRIVATE "${LGRASS_CLI11_DIR}")
target_compile_definitions(lgrass-cli PRIVATE LGRASS_VERSION="${PROJECT_VERSION}")
target_link_libraries(lgrass-cli PUBLIC lgrass nlohmann_json::nlohmann_json)

file(GLOB commands CONFIGURE_DEPENDS commands/*.cpp)
add_executable(lgrass-program ${commands} outputs.cpp terminal.cpp)
lgrass_configure(lgrass-program)
set_target_properties(lgrass-program PROPERTIES OUTPUT_NAME lgrass)
target_link_libraries(lgrass-program PRIVATE lgrass-cli)
