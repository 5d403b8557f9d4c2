/* plot.h: the curves of analysed elements as SVG, with their bounds marked. */
#pragma once

#include "calculus/element/analysis.h"

/* Writes one <svg> element with the plots of `count` analyses, one below the other. Each needs its
 * chart. The text is a whole SVG file and can also stand inline in HTML, any number of times: it
 * has no XML declaration, id, class or style sheet. It has a viewBox and a white background. */
void plot_write(const Analysis *analyses, size_t count, Out *out);
