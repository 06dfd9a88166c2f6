<?xml version="1.0" encoding="UTF-8"?>
<fcd-export>
  <timestep time="0.00">
    <vehicle id="bus" x="10.00" y="1.60" angle="90.00" speed="5.00"/>
    <vehicle id="van" x="40.00" y="1.60" angle="90.00" speed="5.00"/>
  </timestep>
  <timestep time="3.00">
    <vehicle id="bus" x="25.00" y="1.60" angle="90.00" speed="5.00"/>
    <vehicle id="van" x="55.00" y="1.60" angle="90.00" speed="5.00"/>
  </timestep>
  <timestep time="6.00">
    <vehicle id="bus" x="40.00" y="1.60" angle="90.00" speed="5.00"/>
    <vehicle id="taxi" x="30.00" y="1.60" angle="90.00" speed="5.00"/>
  </timestep>
  <timestep time="9.00">
    <vehicle id="bus" x="55.00" y="1.60" angle="90.00" speed="5.00"/>
    <vehicle id="taxi" x="45.00" y="1.60" angle="90.00" speed="5.00"/>
  </timestep>
  <timestep time="12.00">
    <vehicle id="bus" x="70.00" y="1.60" angle="90.00" speed="5.00"/>
    <vehicle id="taxi" x="60.00" y="1.60" angle="90.00" speed="5.00"/>
  </timestep>
</fcd-export>
