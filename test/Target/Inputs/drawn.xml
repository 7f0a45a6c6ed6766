<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE nta PUBLIC '-//Uppaal Team//DTD Flat System 1.6//EN' 'no-such-file.dtd'>
<nta>
  <declaration>// Presses so far, café included.
int[0,3] presses; chan press[2];</declaration>
  <template>
    <name x="5" y="5">Lamp</name>
    <parameter>const int warm</parameter>
    <declaration>clock x;</declaration>
    <location id="id7" x="0" y="0" color="#ff0000"><committed/></location>
    <location id="id3" x="200" y="-40">
      <name x="190" y="-70">on</name>
      <label kind="invariant" x="190" y="-20">x &lt;= warm</label>
      <label kind="comments">A remark.</label>
    </location>
    <init ref="id3"/>
    <transition id="id9">
      <source ref="id3"/><target ref="id7"/>
      <label kind="select" x="1" y="2">i : int[0,1]</label>
      <label kind="guard" x="3" y="4"><![CDATA[x > 1 &&]]> presses &#60; 3 // not yet full</label>
      <label kind="synchronisation" x="5" y="6">press[i] ?</label>
      <label kind="assignment" x="7" y="8">x := 0,
presses++;</label>
      <nail x="100" y="50"/>
    </transition>
    <transition>
      <source ref="id7"/><target ref="id3"/>
      <label kind="guard" x="9" y="9">// nothing</label>
    </transition>
  </template>
  <instantiation>Hall = Lamp(5);</instantiation>
  <system>system Hall;</system>
  <queries>
    <option key="--search-order" value="1"/>
    <query><formula/><comment>Safety</comment></query>
    <query>
      <formula>A[] presses &lt;= 3
      </formula>
      <comment>It never overflows.
      </comment>
      <result outcome="success" type="quality"/>
    </query>
    <query><formula>A&lt;&gt; Hall.on</formula><comment/></query>
    <query><formula/><comment/></query>
  </queries>
</nta>
