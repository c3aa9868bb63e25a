// cvodes predator-prey|robertson PASSES TIME...: solves a system with its sensitivities by SUNDIALS CVODES, from
// hand-written derivatives. For each line of input it prints the seconds of one pass, and the last row's numbers.
#include <cvodes/cvodes.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>
#include <sunnonlinsol/sunnonlinsol_fixedpoint.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <iostream>
#include <string>
#include <vector>

struct PredatorPrey {
  static constexpr int n = 2, count = 6, method = CV_ADAMS;
  static constexpr double p[] = {0.7, 0.036, 0.011, 0.55, 85, 9}, start[] = {85, 9}, sizes[] = {1, 1};
  static void rates(const double* y, double* f) {
    f[0] = (p[0] - p[1] * y[1]) * y[0];
    f[1] = (p[2] * y[0] - p[3]) * y[1];
  }
  static void slopes(const double* y, double byState[n][n], double byParameter[count][n]) {
    byState[0][0] = p[0] - p[1] * y[1], byState[0][1] = -p[1] * y[0];
    byState[1][0] = p[2] * y[1], byState[1][1] = p[2] * y[0] - p[3];
    byParameter[0][0] = y[0], byParameter[1][0] = -y[0] * y[1];
    byParameter[2][1] = y[0] * y[1], byParameter[3][1] = -y[1];
  }
};

struct Robertson {
  static constexpr int n = 3, count = 3, method = CV_BDF;
  static constexpr double p[] = {0.04, 1e4, 3e7}, start[] = {1, 0, 0}, sizes[] = {1, 1e-5, 1};
  static void rates(const double* y, double* f) {
    f[0] = -p[0] * y[0] + p[1] * y[1] * y[2];
    f[2] = p[2] * y[1] * y[1];
    f[1] = -f[0] - f[2];
  }
  static void slopes(const double* y, double byState[n][n], double byParameter[count][n]) {
    byState[0][0] = -p[0], byState[0][1] = p[1] * y[2], byState[0][2] = p[1] * y[1];
    byState[2][1] = 2 * p[2] * y[1];
    for (int j = 0; j < n; j++) byState[1][j] = -byState[0][j] - byState[2][j];
    byParameter[0][0] = -y[0], byParameter[1][0] = y[1] * y[2], byParameter[2][2] = y[1] * y[1];
    for (int k = 0; k < count; k++) byParameter[k][1] = -byParameter[k][0] - byParameter[k][2];
  }
};

template <class S>
int rates(double, N_Vector y, N_Vector f, void*) {
  S::rates(NV_DATA_S(y), NV_DATA_S(f));
  return 0;
}

template <class S>
int jacobian(double, N_Vector y, N_Vector, SUNMatrix matrix, void*, N_Vector, N_Vector, N_Vector) {
  double byState[S::n][S::n] = {}, byParameter[S::count][S::n] = {};
  S::slopes(NV_DATA_S(y), byState, byParameter);
  for (int i = 0; i < S::n; i++)
    for (int j = 0; j < S::n; j++) SM_ELEMENT_D(matrix, i, j) = byState[i][j];
  return 0;
}

template <class S>
int sensitivities(int, double, N_Vector y, N_Vector, N_Vector* s, N_Vector* out, void*, N_Vector, N_Vector) {
  double byState[S::n][S::n] = {}, byParameter[S::count][S::n] = {};
  S::slopes(NV_DATA_S(y), byState, byParameter);
  for (int k = 0; k < S::count; k++)
    for (int i = 0; i < S::n; i++) {
      double sum = byParameter[k][i];
      for (int j = 0; j < S::n; j++) sum += byState[i][j] * NV_Ith_S(s[k], j);
      NV_Ith_S(out[k], i) = sum;
    }
  return 0;
}

template <class S>
void serve(int passes, const std::vector<double>& times) {
  constexpr double tolerance = 1e-8;
  SUNContext context;
  SUNContext_Create(nullptr, &context);
  N_Vector y = N_VNew_Serial(S::n, context), absolute = N_VClone(y);
  N_Vector* s = N_VCloneVectorArray(S::count, y);
  auto reset = [&] {
    for (int i = 0; i < S::n; i++) NV_Ith_S(y, i) = S::start[i], NV_Ith_S(absolute, i) = tolerance * S::sizes[i];
    for (int k = 0; k < S::count; k++) N_VConst(0, s[k]);
    // The parameters after the fourth are the initial values.
    for (int k = 4; k < S::count; k++) NV_Ith_S(s[k], k - 4) = 1;
  };
  reset();
  void* solver = CVodeCreate(S::method, context);
  CVodeInit(solver, rates<S>, 0, y);
  CVodeSVtolerances(solver, tolerance, absolute);
  CVodeSensInit(solver, S::count, CV_SIMULTANEOUS, sensitivities<S>, s);
  CVodeSetSensParams(solver, nullptr, const_cast<double*>(S::p), nullptr);
  CVodeSensEEtolerances(solver);
  if (S::method == CV_ADAMS) {
    CVodeSetNonlinearSolver(solver, SUNNonlinSol_FixedPoint(y, 0, context));
    CVodeSetNonlinearSolverSensSim(solver, SUNNonlinSol_FixedPointSens(S::count + 1, y, 0, context));
  } else {
    SUNMatrix matrix = SUNDenseMatrix(S::n, S::n, context);
    CVodeSetLinearSolver(solver, SUNLinSol_Dense(y, matrix, context), matrix);
    CVodeSetJacFn(solver, jacobian<S>);
  }
  for (std::string line; std::getline(std::cin, line);) {
    auto began = std::chrono::steady_clock::now();
    for (int pass = 0; pass < passes; pass++) {
      reset();
      CVodeReInit(solver, 0, y);
      CVodeSensReInit(solver, CV_SIMULTANEOUS, s);
      for (double time : times) {
        double reached;
        if (CVode(solver, time, y, &reached, CV_NORMAL) < 0) std::exit(1);
        CVodeGetSens(solver, &reached, s);
      }
    }
    std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - began;
    std::printf("{\"seconds\": %g, \"errors\": [], \"values\": [%.17g", seconds.count() / passes, NV_Ith_S(y, 0));
    for (int k = 0; k < S::count; k++) std::printf(", %.17g", NV_Ith_S(s[k], 0));
    std::puts("]}");
    std::fflush(stdout);
  }
}

int main(int count, char** words) {
  std::vector<double> times;
  for (int k = 3; k < count; k++) times.push_back(std::atof(words[k]));
  if (std::string(words[1]) == "robertson") serve<Robertson>(std::atoi(words[2]), times);
  else serve<PredatorPrey>(std::atoi(words[2]), times);
}
