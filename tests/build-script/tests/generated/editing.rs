//! Transactions, edits of single members, and removing and copying in batches.

use std::panic::{AssertUnwindSafe, catch_unwind};

use build_script_tests::club::Model;
use express_runtime::{AnyId, Error, ErrorKind, OwnedValue, Result, Store};

use super::{model, records};

const TEAM: u64 = 1000;

/// People #1 to #`size`, who all play in the team and are all on its rota.
fn club(size: u64) -> Model {
    let people = (1..=size).map(|number| format!("#{number}=PERSON('p',$,$);\n"));
    let all = references(1..=size);
    let team = format!("#{TEAM}=TEAM( ({all}) , 'A' /* first */,({all}),$);");
    model("CLUB", &(people.collect::<String>() + &team))
}

fn references(numbers: impl Iterator<Item = u64>) -> String {
    Vec::from_iter(numbers.map(|number| format!("#{number}"))).join(",")
}

fn id(store: &Store, number: u64) -> AnyId {
    store.by_number(number).unwrap().id()
}

/// Everything that can be read from a store, through its values and through its indexes.
fn contents(store: &Store) -> Vec<String> {
    let instances = store.instances().map(|it| {
        let (teams, turns) = (it.inverse("teams").count(), it.inverse("turns").count());
        let referrers = Vec::from_iter(it.referrers().map(|it| it.number()));
        let size = it.evaluate("size").ok().and_then(|it| it.as_integer());
        let count = it.member_count("players");
        format!("{it:?} {teams} {turns} {referrers:?} {size:?} {count}")
    });
    let totals = format!("{} {}", store.len(), store.validate().findings().len());
    instances.chain([totals]).collect()
}

#[test]
fn members_keep_their_order_and_the_rest_of_the_record_its_text() {
    for size in [5, 100] {
        let mut club = club(size);
        let (team, second) = (id(&club, TEAM), id(&club, 2));
        assert!(club.remove_member(team, "players", second).unwrap());
        assert!(!club.remove_member(team, "players", second).unwrap());
        for attribute in ["players", "players", "rota"] {
            club.add_member(team, attribute, second).unwrap();
        }
        let players = references([1].into_iter().chain(3..=size).chain([2]));
        let rota = references((1..=size).chain([2]));
        let expected = format!("#{TEAM}=TEAM( ({players}) , 'A' /* first */,({rota}),$);");
        assert_eq!(records(&club).last(), Some(&expected));
        assert_eq!(club.instance(second).unwrap().inverse("turns").count(), 2);
    }
}

#[test]
fn an_optional_aggregate_starts_and_ends_unset() {
    let mut club: Model = model("CLUB", "#1=PERSON('p',$,$);\n#2=TEAM((#1),'A',$,$);");
    let (person, team) = (id(&club, 1), id(&club, 2));
    for _ in 0..40 {
        club.add_member(team, "rota", person).unwrap();
    }
    assert_eq!(club.instance(team).unwrap().member_count("rota"), 40);
    club.remove_member(team, "rota", person).unwrap();
    club.remove_member(team, "players", person).unwrap();
    assert_eq!(records(&club)[1], "#2=TEAM((),'A',$,$);");
}

#[test]
fn a_member_edit_is_refused_with_its_cause() {
    let mut club = club(40);
    let (person, team) = (id(&club, 1), id(&club, TEAM));
    let mut refusal = |attribute, member| {
        let error = club.add_member(team, attribute, member).unwrap_err();
        error.to_string()
    };
    assert!(refusal("players", team).ends_with("players cannot hold #1000 team"));
    assert!(refusal("captains", person).ends_with("captains is no SET, BAG or LIST"));
    assert!(refusal("name", person).ends_with("name is no SET, BAG or LIST"));
    assert!(refusal("size", person).ends_with("has no such explicit attribute"));
    assert!(!club.is_modified());
}

#[test]
fn a_member_that_does_not_fit_stays() {
    let text = "#1=PERSON('p',$,$);\n#2=PERSON('q',$,$);\n#3=TEAM((#1,#9),'A',$,$);";
    let mut club: Model = model("CLUB", text);
    let [first, second, team] = [1, 2, 3].map(|number| id(&club, number));
    club.add_member(team, "players", second).unwrap();
    club.remove_member(team, "players", first).unwrap();
    assert_eq!(records(&club)[2], "#3=TEAM((#9,#2),'A',$,$);");
}

#[test]
fn a_batch_may_refer_to_itself() {
    let text = "#1=PERSON('p',#2,$);\n#2=PERSON('q',#1,$);\n#3=PERSON('r',#1,$);\n\
                #4=TEAM((#1,#3,#2),'A',(#2),(#1,#3));";
    let mut club: Model = model("CLUB", text);
    let [a, b, c, team] = [1, 2, 3, 4].map(|number| id(&club, number));
    assert_eq!(club.detach_and_remove_all([b, a, b]).unwrap(), [c, team]);
    assert_eq!(
        records(&club),
        ["#3=PERSON('r',$,$);", "#4=TEAM((#3),'A',$,($,#3));"]
    );
}

/// Numbers that are the same on every run.
struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }
}

fn random_edit(store: &mut Store, dice: &mut Dice, other: &Store) -> Result<()> {
    let team = id(store, TEAM);
    let people = store.instances().filter(|it| it.is_a("person"));
    let people = Vec::from_iter(people.map(|it| it.id()));
    let [a, b] = [(); 2].map(|()| people[dice.below(people.len())]);
    let attribute = ["players", "rota"][dice.below(2)];
    match dice.below(12) {
        0..=2 => store.add_member(team, attribute, a),
        3..=5 => store.remove_member(team, attribute, a).map(drop),
        6 => store.create("person", [("name", "new".into())]).map(drop),
        7 => store.detach_and_remove_all([a, b]).map(drop),
        8 => store.set(a, "partner", b),
        9 => store.set(team, "name", a.to_string()),
        10 => {
            let originals = Vec::from_iter(other.instances());
            store.copy_from(&originals, &[], |_, _| Ok(())).map(drop)
        }
        _ => {
            store.edit_header(|header| header.name = a.to_string());
            Ok(())
        }
    }
}

#[test]
fn random_transactions_are_kept_or_undone_whole() {
    let other = club(2);
    for seed in 0..12 {
        let (mut club, mut dice) = (club(30 + 2 * seed), Dice(seed));
        for round in 0..16 {
            let before = (club.to_bytes(), club.is_modified());
            let fails = round == 0 || dice.below(2) == 0;
            let result = club.transaction(|club| {
                for _ in 0..4 {
                    random_edit(club, &mut dice, &other).unwrap();
                    let _ = club.transaction(|club| {
                        random_edit(club, &mut dice, &other).unwrap();
                        (dice.below(2) == 0).then_some(()).ok_or(())
                    });
                }
                (!fails).then_some(()).ok_or(())
            });
            assert_eq!(result.is_err(), fails);
            if fails {
                assert_eq!((club.to_bytes(), club.is_modified()), before, "seed {seed}");
            }
            let reloaded = Model::from_bytes(club.to_bytes()).unwrap();
            assert_eq!(contents(&club), contents(&reloaded), "seed {seed}");
        }
    }
}

#[test]
fn a_panic_undoes_the_transaction_and_its_ids() {
    let (mut club, mut added) = (club(2), None);
    let before = club.to_bytes();
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        club.transaction(|club| -> Result<()> {
            added = Some(club.create("person", [("name", "new".into())])?);
            panic!("half way");
        })
    }));
    assert!(outcome.is_err());
    assert_eq!(club.to_bytes(), before);
    club.create("person", [("name", "next".into())]).unwrap();
    assert_eq!(
        club.instance(added.unwrap()).unwrap_err().kind(),
        ErrorKind::InvalidId
    );
}

const DAMAGED: &str = "#10=PERSON('p',#20,'tall');\n#20=PERSON($,#10,-1.#IND,7);\n\
    #30=PERSON('r',#2,1.5);\n#40=MASCOT(#10,#50);\n#50=PERSON('s',$,$);\n\
    #60=TEAM((#10,#50),'A',(#50),$);";

#[test]
fn a_copy_into_an_empty_store_keeps_numbers_and_damage() {
    let (source, mut copy): (Model, _) = (model("CLUB", DAMAGED), Model::new());
    let originals = Vec::from_iter(source.instances().filter(|it| it.number() != 50));
    copy.copy_from(&originals, &[], |_, _| Ok(())).unwrap();
    assert_eq!(records(&copy)[..3], records(&source)[..3]);
    assert_eq!(
        records(&copy)[3..],
        ["#40=MASCOT(#10,$);", "#60=TEAM((#10),'A',$,$);"]
    );
    let next = copy.create("person", [("name", "new".into())]).unwrap();
    assert_eq!(next.number(), 61);
}

#[test]
fn a_copy_is_renumbered_and_what_dangles_stays_dangling() {
    let source: Model = model("CLUB", DAMAGED);
    let mut target: Model = model("CLUB", "#2=PERSON('here',$,$);");
    let [person, left_out, team] = [30, 50, 60].map(|number| source.by_number(number).unwrap());
    let stand_ins = [(left_out, id(&target, 2))];
    let double = |_, values: &mut [OwnedValue]| {
        if let OwnedValue::Real(height) = &mut values[2] {
            *height *= 2.0;
        }
        Ok(())
    };
    let copies = target
        .copy_from(&[person, team], &stand_ins, double)
        .unwrap();
    assert_eq!(copies, [id(&target, 3), id(&target, 4)]);
    target.create("person", [("name", "new".into())]).unwrap();
    let expected = [
        "#3=PERSON('r',#5,3.);",
        "#4=TEAM((#2),'A',(#2),$);",
        "#6=PERSON('new',$,$);",
    ];
    assert_eq!(records(&target)[1..], expected);
}

#[test]
fn a_refused_copy_changes_nothing() {
    let (source, mut target) = (club(3), club(1));
    let originals = Vec::from_iter(source.instances());
    let refuse = |it: express_runtime::Instance<'_>, _: &mut [OwnedValue]| match it.number() {
        TEAM => Err(Error::new(ErrorKind::Lossy, "no teams")),
        _ => Ok(()),
    };
    assert!(target.copy_from(&originals, &[], refuse).is_err());
    let twice = target.copy_from(&[originals[0]; 2], &[], |_, _| Ok(()));
    assert_eq!(twice.unwrap_err().to_string(), "#1 person is listed twice");
    assert!(!target.is_modified());
}
