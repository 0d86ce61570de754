# Finds the libraries of brep::drawings, after those of brep::files. The installed package uses it too.
find_package(Freetype REQUIRED)
find_package(Fontconfig REQUIRED)
# HarfBuzz has no CMake package on Debian 12.
pkg_check_modules(brep_harfbuzz REQUIRED QUIET IMPORTED_TARGET GLOBAL harfbuzz)
set(brep_drawings_libraries pugixml::pugixml ZLIB::ZLIB ICU::uc Freetype::Freetype Fontconfig::Fontconfig
                            PkgConfig::brep_harfbuzz)
