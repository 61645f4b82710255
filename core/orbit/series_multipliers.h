/* The Floquet multipliers of an orbit that is a Fourier series. */
#ifndef PP_SERIES_MULTIPLIERS_H
#define PP_SERIES_MULTIPLIERS_H

#include "core/orbit/floquet.h"
#include "core/orbit/orbit_units.h"

typedef struct {
    size_t wanted;
    double tolerance;
    double slack; /* an error will do that is below this share of the distance to the unit circle */
    size_t intervals; /* of the latest mesh */
} pp_series_request;

/* Of an orbit in those units, padded with zeros. The first uses the request's mesh. The second refines
 * that until the multipliers that matter meet the tolerance. */
PP_CHECKED pp_status pp_series_spectrum_on_mesh(const pp_orbit_units *units,
                                                const pp_delay_orbit *orbit,
                                                const pp_series_request *request,
                                                pp_spectrum *spectrum);
PP_CHECKED pp_status pp_series_spectrum(const pp_orbit_units *units, const pp_delay_orbit *orbit,
                                        pp_series_request *request, pp_spectrum *spectrum);

#endif
