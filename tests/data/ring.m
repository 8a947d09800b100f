function mpc = ring
% Three plants on a ring of seven buses, in ohms and kW.
mpc.version = '2';
mpc.baseMVA = 200/2;
mpc.bus = [
  1 3 0     0     0 0 1 1 0 100*sqrt(4) 1 1.1 0.9;
  2 2 0     0     0 0 1 1 0 200 1 1.1 0.9;
  3 2 0     0     0 0 1 1 0 200 1 1.1 0.9;
  4 1 60000 20000 0 0 1 1 0 200 1 1.1 0.9;
  5 1 50000 10000 0 0 1 1 0 200 1 1.1 0.9;
  6 1 40000 10000 0 0 1 1 0 200 1 1.1 0.9;
  7 1 30000 5000  0 0 1 1 0 200 1 1.1 0.9;
];
mpc.gen = [
  1 70 0 80 -80 1.02 100 1 150 0;
  2 55 0 60 -60 1.01 100 1 100 10;
  3 55 0 Inf -Inf 1.01 100 1 80 0;
];
mpc.branch = [
  1 4 4 24 0.02 120 0 0 0 0 1;
  4 5 4 32 0.02 100 0 0 0 0 1;
  5 2 4 24 0.02 100 0 0 0 0 1;
  2 6 4 28 0.02 100 0 0 0 0 1;
  6 3 4 24 0.02 100 0 0 0 0 1;
  3 7 4 20 0.02 100 0 0 0 0 1;
  7 1 4 40 0.02 0   0 0 0 0 1;
];
mpc.bus_name = {'North'; 'St. John''s'; '=SUM(A1)'; '</script><b>'; 'Mill'; 'Port'; 'Hill'};
define_constants;
[F_BUS, T_BUS, BR_R, BR_X] = idx_brch;
in_ohms = true;
if in_ohms && size(mpc.bus, 1) > 1
  base = mpc.bus(1, BASE_KV)^2 / ...
         mpc.baseMVA;
  mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) ./ base;
else
  mpc.branch(1:end, 3) = -[1 2]';
end
loaded = find(mpc.bus(:, PD) ~= 0);
mpc.bus(loaded, PD:QD) = mpc.bus(loaded, [PD, QD]) * 1e-3;
