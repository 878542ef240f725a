<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>
<CPLEXSolution version="1.2">
 <header
   problemName=""
   objectiveValue="70.987500000000011"
   solutionTypeValue="1"
   solutionTypeString="basic"
   solutionStatusValue="1"
   solutionStatusString="optimal"
   solutionMethodString="dual"
   primalFeasible="1"
   dualFeasible="1"
   simplexIterations="0"
   writeLevel="1"/>
 <quality
   epRHS="9.9999999999999995e-07"
   epOpt="9.9999999999999995e-07"
   maxPrimalInfeas="0"
   maxDualInfeas="0"
   maxPrimalResidual="1.4210854715202004e-14"
   maxDualResidual="4.163336342344337e-17"
   maxX="8.0062499999999996"
   maxPi="88"
   maxSlack="7"
   maxRedCost="0"
   kappa="20.126873270670576"/>
 <linearConstraints>
  <constraint name="con_q" index="0" status="BS" slack="2.1312499999999996" dual="0"/>
  <constraint name="con_d" index="1" status="BS" slack="1.12421875" dual="-0"/>
  <constraint name="con_z" index="2" status="BS" slack="-2" dual="0"/>
  <constraint name="con_b" index="3" status="LL" slack="0" dual="-0.050000000000000003"/>
  <constraint name="con_m" index="4" status="UL" slack="7" dual="0.88749999999999996"/>
  <constraint name="con_a" index="5" status="LL" slack="0" dual="-88"/>
 </linearConstraints>
 <variables>
  <variable name="var_q" index="0" status="BS" value="8.0062499999999996" reducedCost="0"/>
  <variable name="var_d" index="1" status="BS" value="-1" reducedCost="0"/>
  <variable name="var_z" index="2" status="BS" value="8" reducedCost="0"/>
 </variables>
</CPLEXSolution>
