/* codes.h: diagnostics about proofs. */
#pragma once

#define E_INFEASIBLE "E470"
#define E_INFEASIBLE_ON_PATHS "E471"
#define W_SOLVER_INEXACT "W472"
#define W_NO_CORE "W473"
#define W_HARD_CONSTRAINT "W474"
