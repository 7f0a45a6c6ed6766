<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE nta PUBLIC '-//Uppaal Team//DTD Flat System 1.1//EN' 'http://www.it.uu.se/research/group/darts/uppaal/flat-1_2.dtd'>
<nta>
	<declaration>// These declarations let UPPAAL check the drawing. The lowering puts its own in their place.
const int LBL = 2;
const int MSG = 2;
const int nObj = 2;
typedef int[0, LBL] label_t;
chan invoke[LBL + 1][MSG + 1][nObj][nObj];
chan reply[LBL + 1][nObj];
meta int deadline;
const int op_lookup = 1;
const int op_request = 2;
const int server = 1;
const int BURST = 2;
const int PAUSE = 30;
const int DUE = 14;
</declaration>
	<template>
		<name>Traffic</name>
		<parameter>const int self</parameter>
		<declaration>// Since the last request, and since the server began a lookup.
clock gap;
clock work;

// The requests of this burst so far.
int[0, BURST] sent = BURST;

// The labels of the lookup in hand, and of the one that waits.
label_t first;
label_t second;
</declaration>
		<location id="id0" x="0" y="34">
			<name x="-60" y="17">Free</name>
		</location>
		<location id="id1" x="0" y="330">
			<name x="-52" y="313">One</name>
			<label kind="invariant" x="-100" y="330">work &lt;= 4</label>
		</location>
		<location id="id2" x="0" y="609">
			<name x="-52" y="592">Two</name>
			<label kind="invariant" x="-100" y="609">work &lt;= 4</label>
		</location>
		<init ref="id0" />
		<transition>
			<source ref="id0" />
			<target ref="id0" />
			<label kind="guard" x="102" y="74">gap &gt;= PAUSE</label>
			<label kind="synchronisation" x="102" y="91">invoke[0][op_request][self][0]!</label>
			<label kind="assignment" x="102" y="108">deadline = DUE, gap = 0, sent = 1</label>
			<nail x="85" y="68" />
			<nail x="372" y="68" />
			<nail x="372" y="131" />
			<nail x="68" y="131" />
			<nail x="68" y="68" />
		</transition>
		<transition>
			<source ref="id0" />
			<target ref="id0" />
			<label kind="guard" x="102" y="154">gap &lt;= 1 &amp;&amp; sent &lt; BURST</label>
			<label kind="synchronisation" x="102" y="171">invoke[0][op_request][self][0]!</label>
			<label kind="assignment" x="102" y="188">deadline = DUE, gap = 0, sent++</label>
			<nail x="51" y="68" />
			<nail x="51" y="148" />
			<nail x="356" y="148" />
			<nail x="356" y="211" />
			<nail x="34" y="211" />
			<nail x="34" y="68" />
		</transition>
		<transition>
			<source ref="id1" />
			<target ref="id1" />
			<label kind="guard" x="85" y="370">gap &lt;= 1 &amp;&amp; sent &lt; BURST</label>
			<label kind="synchronisation" x="85" y="387">invoke[0][op_request][self][0]!</label>
			<label kind="assignment" x="85" y="404">deadline = DUE, gap = 0, sent++</label>
			<nail x="68" y="364" />
			<nail x="339" y="364" />
			<nail x="339" y="427" />
			<nail x="51" y="427" />
			<nail x="51" y="364" />
		</transition>
		<transition>
			<source ref="id0" />
			<target ref="id1" />
			<label kind="select" x="12" y="228">t : label_t</label>
			<label kind="synchronisation" x="12" y="245">invoke[t][op_lookup][server][self]?</label>
			<label kind="assignment" x="12" y="262">first = t, work = 0</label>
		</transition>
		<transition>
			<source ref="id1" />
			<target ref="id2" />
			<label kind="select" x="12" y="524">t : label_t</label>
			<label kind="synchronisation" x="12" y="541">invoke[t][op_lookup][server][self]?</label>
			<label kind="assignment" x="12" y="558">second = t</label>
		</transition>
		<transition>
			<source ref="id1" />
			<target ref="id0" />
			<label kind="guard" x="85" y="450">work &gt;= 3</label>
			<label kind="synchronisation" x="85" y="467">reply[first][self]!</label>
			<label kind="assignment" x="85" y="484">first = 0</label>
			<nail x="34" y="364" />
			<nail x="34" y="507" />
			<nail x="389" y="507" />
			<nail x="389" y="0" />
			<nail x="34" y="0" />
		</transition>
		<transition>
			<source ref="id2" />
			<target ref="id1" />
			<label kind="guard" x="51" y="649">work &gt;= 3</label>
			<label kind="synchronisation" x="51" y="666">reply[first][self]!</label>
			<label kind="assignment" x="51" y="683">first = second, second = 0, work = 0</label>
			<nail x="34" y="643" />
			<nail x="34" y="706" />
			<nail x="406" y="706" />
			<nail x="406" y="296" />
			<nail x="34" y="296" />
		</transition>
	</template>
	<system>drawn = Traffic(0);
system drawn;
</system>
</nta>
