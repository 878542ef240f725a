<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>
<CPLEXSolution version="1.2">
 <header
   problemName=""
   solutionName="incumbent"
   solutionIndex="-1"
   objectiveValue="545.00000000000011"
   solutionTypeValue="3"
   solutionTypeString="primal"
   solutionStatusValue="101"
   solutionStatusString="integer optimal solution"
   solutionMethodString="mip"
   primalFeasible="1"
   dualFeasible="1"
   MIPNodes="0"
   MIPIterations="0"
   writeLevel="1"/>
 <quality
   epInt="1.0000000000000001e-05"
   epRHS="9.9999999999999995e-07"
   maxIntInfeas="0"
   maxPrimalInfeas="5.6843418860808015e-14"
   maxX="50"
   maxSlack="3.0000000000000568"/>
 <linearConstraints>
  <constraint name="con_q" index="0" slack="3.0000000000000568"/>
  <constraint name="con_d" index="1" slack="-7.1054273576010019e-15"/>
 </linearConstraints>
 <variables>
  <variable name="var_q" index="0" value="-5"/>
  <variable name="var_d" index="1" value="1.3333333333333366"/>
  <variable name="var_z" index="2" value="50"/>
  <variable name="var_b" index="3" value="6.0000000000001137"/>
 </variables>
</CPLEXSolution>
