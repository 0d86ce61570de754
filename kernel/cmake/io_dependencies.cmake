# Finds the libraries of brep::io and lists their targets in BREP_IO_LIBRARIES. The installed package uses it too.
find_package(pugixml REQUIRED)
find_package(ZLIB REQUIRED)
find_package(Freetype REQUIRED)
find_package(PkgConfig REQUIRED)
# The CMake packages of these two are missing or broken on Debian 12.
pkg_check_modules(brep_harfbuzz REQUIRED QUIET IMPORTED_TARGET GLOBAL harfbuzz)
pkg_check_modules(brep_libzip REQUIRED QUIET IMPORTED_TARGET GLOBAL libzip)
set(BREP_IO_LIBRARIES pugixml::pugixml ZLIB::ZLIB Freetype::Freetype PkgConfig::brep_harfbuzz PkgConfig::brep_libzip)
