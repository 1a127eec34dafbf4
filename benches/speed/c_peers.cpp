// WGS 84 rows of x, y, z to rows of latitude, longitude (radians) and height.

#include <GeographicLib/Geocentric.hpp>
#include <cmath>
#include <erfa.h>
#include <erfam.h>
#include <proj.h>

using Row = double[3];

extern "C" void geographiclib_rows(const Row *in, Row *out, size_t count) {
  const auto &earth = GeographicLib::Geocentric::WGS84();
  for (size_t i = 0; i < count; ++i) {
    earth.Reverse(in[i][0], in[i][1], in[i][2], out[i][0], out[i][1], out[i][2]);
    out[i][0] *= M_PI / 180;
    out[i][1] *= M_PI / 180;
  }
}

extern "C" void proj_rows(const Row *in, Row *out, size_t count) {
  static PJ *cart = proj_create(PJ_DEFAULT_CTX, "+proj=cart +ellps=WGS84");
  for (size_t i = 0; i < count; ++i) {
    const PJ_LPZ result = proj_trans(cart, PJ_INV, proj_coord(in[i][0], in[i][1], in[i][2], 0)).lpz;
    out[i][0] = result.phi;
    out[i][1] = result.lam;
    out[i][2] = result.z;
  }
}

extern "C" void erfa_rows(const Row *in, Row *out, size_t count) {
  for (size_t i = 0; i < count; ++i) {
    Row xyz = {in[i][0], in[i][1], in[i][2]};
    eraGc2gd(ERFA_WGS84, xyz, &out[i][1], &out[i][0], &out[i][2]);
  }
}
