// A tank with sloping walls, a gabled shed and two piles, in silt over sand that dips to the right.
// The .msh files beside this are from Gmsh 4.15: gmsh -2 hopper.geo -format msh41 (or msh22) [-bin] [-save_parametric]
far = 5; near = 2;
Point(1) = {-14, -10, 0, far}; Point(2) = {20, -10, 0, far}; Point(3) = {20, -7, 0, far};
Point(4) = {20, 0, 0, far};    Point(5) = {-14, 0, 0, far};  Point(6) = {-14, -5, 0, far};
Point(7) = {0, 0, 0, near};    Point(8) = {1, -3, 0, near};  Point(9) = {5, -3, 0, near};
Point(10) = {6, 0, 0, near};   Point(11) = {0, 3, 0, near};  Point(12) = {3, 4, 0, near};
Point(13) = {6, 3, 0, near};   Point(14) = {1, -5.9, 0, near}; Point(15) = {5, -6.1, 0, near};
Point(16) = {1, -8, 0, near};  Point(17) = {5, -8, 0, near};
Line(1) = {1, 2};    Line(2) = {2, 3};    Line(3) = {3, 4};    Line(4) = {4, 10};   Line(5) = {10, 9};
Line(6) = {9, 8};    Line(7) = {8, 7};    Line(8) = {7, 5};    Line(9) = {5, 6};    Line(10) = {6, 1};
Line(11) = {6, 14};  Line(12) = {14, 15}; Line(13) = {15, 3};  Line(14) = {8, 14};  Line(15) = {15, 9};
Line(16) = {14, 16}; Line(17) = {15, 17}; Line(18) = {7, 10};  Line(19) = {7, 11};  Line(20) = {11, 12};
Line(21) = {12, 13}; Line(22) = {13, 10};
Curve Loop(1) = {1, 2, -13, -12, -11, 10}; Plane Surface(1) = {1};
Curve Loop(2) = {11, -14, 7, 8, 9};        Plane Surface(2) = {2};
Curve Loop(3) = {14, 12, 15, 6};           Plane Surface(3) = {3};
Curve Loop(4) = {15, -5, -4, -3, -13};     Plane Surface(4) = {4}; // clockwise
Curve{16, 17} In Surface{1};
Physical Surface("silt") = {2, 3, 4};
Physical Surface("sand") = {1};
Physical Curve("bedrock") = {1};
Physical Curve("wall") = {5, -6, 7, 18};
Physical Curve("shed") = {19:22};
Physical Curve("pile") = {14:17};
Mesh.RecombineAll = 1;
Mesh.MeshSizeFactor = 1.6;
Mesh.SubdivisionAlgorithm = 1;
